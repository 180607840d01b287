package backchannel.experiment;

import backchannel.experiment.Experiment.ScheduleKind;
import backchannel.experiment.Experiment.Sync;
import org.jspecify.annotations.Nullable;

/** The defaults that depend on other keys. Each sees those that stand before it here. */
public enum DependentDefault {
  SCHEDULE(
      "stream.schedule",
      "`adaptive` in real time with no pilots and no `loss`, and with HARQ; otherwise `fixed`") {
    @Override
    Object valueIn(Experiment keys) {
      // Where slots are lost, as they are with pilots too, sending them again is another
      // experiment.
      boolean lossless =
          keys.waveform().sync() == Sync.NONE
              && keys.directions().values().stream().allMatch(way -> way.loss() == 0);
      boolean adaptive = keys.harq().on() || (keys.stream().realtime() && lossless);
      return adaptive ? ScheduleKind.ADAPTIVE : ScheduleKind.FIXED;
    }
  },

  SLOT_SYMBOLS(
      "stream.slot_symbols",
      "256, or 1 with HARQ; with pilots 768, or enough that a header costs at most 0.25 dB") {
    /** It takes the codes to work out, so the link's design fills it in. */
    @Override
    @Nullable Object valueIn(Experiment keys) {
      return null;
    }
  };

  public final String key;

  /** In Markdown, for the manual. */
  public final String rule;

  DependentDefault(String key, String rule) {
    this.key = key;
    this.rule = rule;
  }

  abstract @Nullable Object valueIn(Experiment keys);
}
