package backchannel.experiment;

import backchannel.experiment.Experiment.ScheduleKind;
import backchannel.experiment.Experiment.Sync;
import java.util.stream.Stream;

/** The defaults that depend on other keys. Each sees those that stand before it here. */
public enum DependentDefault {
  SYNC(
      "waveform.sync",
      "`pilots` with an [impairment that only pilots undo](impairments.md), an equaliser or a radio's clock; otherwise `none`") {
    @Override
    Object valueIn(Experiment keys) {
      boolean needed =
          impairments(keys).anyMatch(way -> !way.needingPilots().isEmpty())
              || (keys.waveform().equalizerTaps() > 0 && !keys.defaulted().contains(EQUALIZER_TAPS))
              || keys.stream().clock() == Experiment.ClockKind.RADIO;
      return needed ? Sync.PILOTS : Sync.NONE;
    }
  },

  SAMPLES_PER_SYMBOL(
      "waveform.samples_per_symbol",
      "2 with pilots and a `clock_offset_ppm`, for timing recovery; otherwise 1") {
    @Override
    Object valueIn(Experiment keys) {
      return hasPilots(keys) && impairments(keys).anyMatch(way -> way.clockOffsetPpm() != 0)
          ? 2
          : 1;
    }
  },

  EQUALIZER_TAPS(
      "waveform.equalizer_taps",
      "21 to 63 with pilots and `multipath`, [by the span of the paths](equalizer.md); otherwise 0") {
    @Override
    Object valueIn(Experiment keys) {
      if (!hasPilotsAndEchoes(keys)) {
        return 0;
      }
      double symbolRate = keys.stream().sampleRate() / keys.waveform().samplesPerSymbol();
      double spanNanos = impairments(keys).mapToDouble(Impairments::delaySpanNanos).max().orElse(0);
      // The inverse of an echo repeats at the echo's delay, and dies away slowly.
      double taps = 1 + 10 * Math.max(2, Math.ceil(spanNanos * symbolRate / 1e9));
      return (int) Math.min(taps, Declaration.at(key).takes().max());
    }
  },

  MEASURE("inner.design.measure", "`true` with pilots and `multipath`; otherwise `false`") {
    @Override
    Object valueIn(Experiment keys) {
      return hasPilotsAndEchoes(keys);
    }
  },

  SCHEDULE(
      "stream.schedule",
      "`adaptive` in real time with no pilots and no `loss`, and with HARQ; otherwise `fixed`") {
    @Override
    Object valueIn(Experiment keys) {
      // Where slots are lost, as they are with pilots too, sending them again is another
      // experiment.
      boolean lossless =
          !hasPilots(keys) && keys.directions().values().stream().allMatch(way -> way.loss() == 0);
      boolean adaptive = keys.harq().on() || (keys.stream().realtime() && lossless);
      return adaptive ? ScheduleKind.ADAPTIVE : ScheduleKind.FIXED;
    }
  };

  public final String key;

  /** In Markdown, for the manual. */
  public final String rule;

  DependentDefault(String key, String rule) {
    this.key = key;
    this.rule = rule;
  }

  abstract Object valueIn(Experiment keys);

  private static Stream<Impairments> impairments(Experiment keys) {
    return keys.directions().values().stream().map(Direction::impairments);
  }

  private static boolean hasPilots(Experiment keys) {
    return keys.waveform().sync() == Sync.PILOTS;
  }

  private static boolean hasPilotsAndEchoes(Experiment keys) {
    return hasPilots(keys) && impairments(keys).anyMatch(way -> !way.multipath().isEmpty());
  }
}
