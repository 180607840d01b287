package backchannel.coding.ldpc;

import backchannel.coding.Key;
import backchannel.coding.Settings;
import java.util.List;

/** The decoder's settings, which every LDPC code shares. */
record DecoderOptions(boolean sumProduct, int iterations, boolean earlyStop) {
  static final Key<Integer> ITERATIONS =
      Key.integer("iterations", 100, 1, 10_000, "The most passes over the checks");
  static final Key<Boolean> EARLY_STOP =
      Key.flag("early_stop", true, "Stop as soon as every check is satisfied");
  static final Key<String> DECODER =
      Key.choice(
          "decoder",
          "min-sum",
          List.of("min-sum", "sum-product"),
          "Corrected min-sum is fast; sum-product is exact belief propagation");

  static DecoderOptions of(Settings settings) {
    return new DecoderOptions(
        settings.get(DECODER).equals("sum-product"),
        settings.get(ITERATIONS),
        settings.get(EARLY_STOP));
  }
}
