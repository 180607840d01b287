package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.MinSumKernels.UNIT;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import java.util.Arrays;
import java.util.function.DoubleFunction;

/**
 * Layered min-sum in 16-bit integers, with either {@link CheckRule}.
 *
 * <p>A belief is always exactly its soft bit plus the messages of its checks. Each of those is
 * clipped so that the sum fits, and the belief itself never is: clipping it would lose what a later
 * update subtracts, which is the usual cause of an error floor in a fixed-point layered decoder.
 */
final class MinSumDecoder implements OuterCode.Decoder {
  /** True soft bits with a smaller mean than this times the rate lie far beyond Shannon's limit. */
  private static final double LEAST_MEAN_PER_RATE = 3;

  private final CodeGraph graph;
  private final DecoderOptions options;
  private final MinSumKernels kernels;
  private final MinSumKernels.Layers layers;
  private final SoftBitScale scale;
  private final DoubleFunction<? extends CheckRule> rules;
  private final short limit;
  private final short[] received;
  private final short[] beliefs;
  private final byte[] bits;
  private int iterations;

  MinSumDecoder(CodeGraph graph, DecoderOptions options, MinSumKernels kernels) {
    this.graph = graph;
    this.options = options;
    this.kernels = kernels;
    int columns = graph.checks().columns();
    limit = CheckRule.limitFor(graph.checks());
    var minStar = new MinStar(limit);
    rules = options.minSum() ? Correction.forCode(graph) : mean -> minStar;
    layers = kernels.newLayers(graph, rules.apply(1));
    scale = new SoftBitScale(graph, LEAST_MEAN_PER_RATE * graph.rate(), (double) limit / UNIT);
    beliefs = new short[MinSumKernels.padded(columns)];
    // The padding must not look like a tie.
    Arrays.fill(beliefs, (short) 1);
    received = graph.sent().count() == columns ? beliefs : new short[graph.sent().count()];
    bits = new byte[beliefs.length];
  }

  @Override
  public void decode(float[] softBits, byte[] info) {
    double mean = load(softBits);
    boolean done = isDone();
    if (!done && scale.isNeeded(mean)) {
      mean = load(scale.apply(softBits, mean));
      done = isDone();
    }
    CheckRule rule = rules.apply(mean);
    for (iterations = 0; iterations < options.iterations() && !done; iterations++) {
      layers.iterate(rule);
      done = isDone();
    }
    if (!done && decide()) {
      breakTies();
    }
    graph.info().gather(bits, info);
  }

  @Override
  public int lastIterations() {
    return iterations;
  }

  @Override
  public Checks lastChecks() {
    return isCodeword() ? Checks.MET : Checks.FAILED;
  }

  /** Returns the mean of the clipped sizes. */
  private double load(float[] softBits) {
    int length = graph.sent().count();
    long sum = kernels.quantize(softBits, length, limit, received);
    if (received != beliefs) {
      Arrays.fill(beliefs, 0, graph.checks().columns(), (short) 0);
      graph.sent().scatter(received, beliefs);
      for (int i = 0; i < graph.fillers().count(); i++) {
        beliefs[graph.fillers().get(i)] = limit;
      }
    }
    layers.load(beliefs);
    return (double) sum / length / UNIT;
  }

  private boolean isDone() {
    return options.earlyStop() && isCodeword();
  }

  /** When it is, {@link #bits} holds the codeword. */
  private boolean isCodeword() {
    return layers.satisfied() && !decide();
  }

  /** Fills {@link #bits}, and returns whether any of them is a tie. */
  private boolean decide() {
    layers.store(beliefs);
    return kernels.decide(beliefs, bits);
  }

  private void breakTies() {
    for (int column = 0; column < beliefs.length; column++) {
      if (beliefs[column] == 0) {
        bits[column] = TieBreaker.guess(column);
      }
    }
  }
}
