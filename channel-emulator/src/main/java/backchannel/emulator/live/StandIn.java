package backchannel.emulator.live;

import backchannel.link.Link;
import backchannel.link.tuning.LinkSetting;
import org.jspecify.annotations.Nullable;

/**
 * Takes a console's place in a rehearsal, so that the first look and the first change of the run
 * meet no code that is cold.
 */
public final class StandIn implements Console {
  private static final int CALLS_BETWEEN_CHANGES = 4;

  private final boolean tunes;
  private final LinkSetting initial;
  private int calls;

  private StandIn(boolean tunes, Link link) {
    this.tunes = tunes;
    initial = LinkSetting.of(link.experiment());
  }

  public static Console of(Console real, Link rehearsed) {
    return real == Console.NONE ? real : new StandIn(real.tunes(), rehearsed);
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
  public @Nullable LinkSetting wish() {
    int changes = ++calls / CALLS_BETWEEN_CHANGES;
    return calls % CALLS_BETWEEN_CHANGES != 0 || changes > 4
        ? null
        : new LinkSetting(initial.forwardDb(), initial.feedbackNoise(), changes % 2 == 0);
  }
}
