package backchannel.coding.turbo;

import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import java.util.List;

/** The outer code {@code umts-turbo}. */
public final class UmtsTurboProvider implements OuterCodeProvider {
  private static final Key<Integer> INFO_BITS =
      Key.integer("info_bits", 5114, 40, 5114, "Information bits in a frame");
  private static final Key<Integer> ITERATIONS =
      Key.integer("iterations", 10, 1, 1000, "The most iterations, each through both decoders");
  private static final Key<Boolean> EARLY_STOP =
      Key.flag("early_stop", true, "Stop when both decoders agree on every bit and are sure of it");
  private static final Key<String> DECODER =
      Key.choice(
          "decoder",
          Algorithm.SCALED_MAX_LOG_MAP.spelling(),
          Algorithm.spellings(),
          "The algorithm of the two constituent decoders");

  @Override
  public String name() {
    return "umts-turbo";
  }

  @Override
  public String description() {
    return "The rate-1/3 turbo code of 3GPP TS 25.212";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(INFO_BITS, ITERATIONS, EARLY_STOP, DECODER);
  }

  @Override
  public OuterCode create(Settings settings) {
    return new UmtsTurbo(
        settings.get(INFO_BITS),
        Algorithm.of(settings.get(DECODER)),
        settings.get(ITERATIONS),
        settings.get(EARLY_STOP));
  }
}
