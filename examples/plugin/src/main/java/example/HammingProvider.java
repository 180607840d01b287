package example;

import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import java.util.List;

/** Offers {@code outer.code: hamming}. */
public final class HammingProvider implements OuterCodeProvider {
  private static final Key<Integer> WORDS =
      Key.integer("words", 256, 1, 100_000, "Seven-bit words in a frame");

  @Override
  public String name() {
    return "hamming";
  }

  @Override
  public String description() {
    return "The (7, 4) Hamming code, with maximum-likelihood decoding";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(WORDS);
  }

  @Override
  public OuterCode create(Settings settings) {
    return new Hamming(settings.get(WORDS));
  }
}
