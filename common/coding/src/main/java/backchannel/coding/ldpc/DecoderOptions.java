package backchannel.coding.ldpc;

import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.signal.Vectors;
import java.util.List;

/** The decoder's settings, which every LDPC code shares, and the decoder that they stand for. */
record DecoderOptions(String decoder, int iterations, boolean earlyStop) {
  static final String AUTO = "auto";
  static final String MIN_SUM = "min-sum";
  static final String SUM_PRODUCT = "sum-product";

  static final Key<Integer> ITERATIONS =
      Key.integer("iterations", 100, 1, 10_000, "The most passes over the checks");
  static final Key<Boolean> EARLY_STOP =
      Key.flag("early_stop", true, "Stop as soon as every check is satisfied");
  static final Key<String> DECODER = decoderKey(AUTO);

  static Key<String> decoderKey(String byDefault) {
    return Key.choice(
        "decoder",
        byDefault,
        List.of(AUTO, MIN_SUM, SUM_PRODUCT),
        "Sum-product is exact; auto is near it on any matrix; min-sum is fastest, and fits WiMAX");
  }

  static DecoderOptions of(Settings settings) {
    return of(settings, DECODER);
  }

  static DecoderOptions of(Settings settings, Key<String> decoder) {
    return new DecoderOptions(
        settings.get(decoder), settings.get(ITERATIONS), settings.get(EARLY_STOP));
  }

  boolean minSum() {
    return decoder.equals(MIN_SUM);
  }

  boolean sumProduct() {
    return decoder.equals(SUM_PRODUCT);
  }

  OuterCode.Decoder newDecoder(CodeGraph graph) {
    boolean tooHeavy = graph.checks().maxColumnWeight() > MinStar.MAX_COLUMN_WEIGHT;
    if (sumProduct() || (decoder.equals(AUTO) && tooHeavy)) {
      return new SumProductDecoder(graph, this);
    }
    return new MinSumDecoder(
        graph, this, Vectors.available() ? new VectorKernels() : new ScalarKernels());
  }

  List<String> warnings(CodeGraph graph) {
    if (!minSum() || Correction.suits(graph)) {
      return List.of();
    }
    return List.of(
        "On columns this heavy or a rate this low, min-sum can lose from 0.2 to over 1 dB to"
            + " sum-product; set outer.decoder to auto.");
  }
}
