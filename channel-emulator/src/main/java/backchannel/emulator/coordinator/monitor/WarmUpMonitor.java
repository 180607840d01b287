package backchannel.emulator.coordinator.monitor;

import backchannel.experiment.LinkSetting;
import backchannel.phy.design.LinkDesign;
import org.jspecify.annotations.Nullable;

/**
 * Takes a monitor's place in a warm-up, so that the first look and the first change of the run meet
 * no code that is cold.
 */
public final class WarmUpMonitor implements Monitor {
  private static final int CALLS_BETWEEN_CHANGES = 4;

  private final boolean tunes;
  private final LinkSetting initial;
  private final boolean canRepeat;
  private int calls;

  private WarmUpMonitor(boolean tunes, LinkDesign link) {
    this.tunes = tunes;
    canRepeat = link.experiment().modulation() != null;
    initial = LinkSetting.of(link.experiment());
  }

  public static Monitor of(Monitor real, LinkDesign link) {
    return real == Monitor.NONE ? real : new WarmUpMonitor(real.tunes(), link);
  }

  @Override
  public boolean tunes() {
    return tunes;
  }

  @Override
  public boolean watched() {
    return true;
  }

  /** Switches the feedback off and on again, twice. */
  @Override
  public @Nullable LinkSetting requested() {
    int changes = ++calls / CALLS_BETWEEN_CHANGES;
    return calls % CALLS_BETWEEN_CHANGES != 0 || changes > 4 || !canRepeat
        ? null
        : new LinkSetting(initial.forwardDb(), initial.feedbackNoise(), changes % 2 == 0);
  }
}
