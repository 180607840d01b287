package example;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import java.util.List;

/** Offers {@code inner.scheme: doubt}. */
public final class DoubtProvider implements FeedbackCodeProvider {
  private static final Key<Integer> BITS = Key.integer("bits", 8, 1, 1000, "Bits in a block");
  private static final Key<Integer> ROUNDS =
      Key.integer(
          "rounds", 5, 1, FeedbackCode.MAX_ROUNDS, "The first round, and one for each repeat");

  @Override
  public String name() {
    return "doubt";
  }

  @Override
  public String description() {
    return "Sends each bit once, and then again whichever the receiver doubts the most";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(BITS, ROUNDS);
  }

  @Override
  public FeedbackCode create(Settings settings, ChannelQuality design) {
    return new Doubt(settings.get(BITS), settings.get(ROUNDS));
  }
}
