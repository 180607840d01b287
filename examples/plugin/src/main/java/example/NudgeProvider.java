package example;

import backchannel.coding.ChannelQuality;
import backchannel.coding.InnerCode;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import java.util.List;

/** Offers {@code inner.scheme: nudge}. */
public final class NudgeProvider implements InnerCodeProvider {
  private static final Key<Double> STEP =
      Key.number("step", 1, 0.1, 4, "The feedback quantiser's step, in deviations of the noise");

  @Override
  public String name() {
    return "nudge";
  }

  @Override
  public String description() {
    return "Repetition nudged against the sign of the last noise, from quantised feedback";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(STEP);
  }

  @Override
  public InnerCode create(Settings settings, int rounds, ChannelQuality design) {
    return new Nudge(rounds, settings.get(STEP), design);
  }
}
