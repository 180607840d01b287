package backchannel.coding.ldpc;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import java.util.Arrays;

/**
 * Layered belief propagation in double precision.
 *
 * <p>Beliefs are held as ratios P(0)/P(1), not as their logarithms. The tanh rule then needs only
 * the four basic operations, which are fast and give the same bits on every machine.
 */
final class SumProductDecoder implements OuterCode.Decoder {
  /** Below the strongest message, about 35, so that one check can overturn any soft bit. */
  private static final double CLIP = 30;

  /** Keeps a message finite when every other bit of its check is certain. */
  private static final double ALMOST_ONE = 1 - 0x1p-50;

  /** Only a column with more than 16 ones can reach this. */
  private static final double MAX_RATIO = 0x1p900;

  /** True soft bits are this small only below an SNR of -40 dB. */
  private static final double LEAST_MEAN = 0.02;

  private final CodeGraph graph;
  private final DecoderOptions options;
  private final SoftBitScale scale;
  private final double[] beliefs;
  private final double[] messages;
  private final double[] tanhs;
  private final double[] productsBefore;
  private int iterations;

  SumProductDecoder(CodeGraph graph, DecoderOptions options) {
    this.graph = graph;
    this.options = options;
    scale = new SoftBitScale(graph, LEAST_MEAN, CLIP);
    beliefs = new double[graph.checks().columns()];
    messages = new double[graph.checks().ones()];
    tanhs = new double[graph.checks().maxRowWeight()];
    productsBefore = new double[tanhs.length];
  }

  @Override
  public void decode(float[] softBits, byte[] info) {
    double mean = load(softBits);
    if (scale.isNeeded(mean) && !isDone()) {
      load(scale.apply(softBits, mean));
    }
    Arrays.fill(messages, 1);
    ParityMatrix checks = graph.checks();
    for (iterations = 0; iterations < options.iterations() && !isDone(); iterations++) {
      int edge = 0;
      for (int row = 0; row < checks.rows(); row++) {
        update(checks.row(row), edge);
        edge += checks.row(row).length;
      }
    }
    for (int i = 0; i < graph.info().count(); i++) {
      int column = graph.info().get(i);
      info[i] =
          beliefs[column] == 1 ? TieBreaker.guess(column) : (byte) (beliefs[column] < 1 ? 1 : 0);
    }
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
    Arrays.fill(beliefs, 1);
    for (int i = 0; i < graph.fillers().count(); i++) {
      beliefs[graph.fillers().get(i)] = MAX_RATIO;
    }
    Positions sent = graph.sent();
    double sum = 0;
    for (int i = 0; i < sent.count(); i++) {
      double clipped = Math.max(-CLIP, Math.min(CLIP, softBits[i]));
      beliefs[sent.get(i)] = StrictMath.exp(clipped);
      sum += Math.abs(clipped);
    }
    return sum / sent.count();
  }

  private void update(int[] row, int firstEdge) {
    double product = 1;
    for (int i = 0; i < row.length; i++) {
      double incoming = beliefs[row[i]] / messages[firstEdge + i];
      beliefs[row[i]] = incoming;
      tanhs[i] = (incoming - 1) / (incoming + 1);
      productsBefore[i] = product;
      product *= tanhs[i];
    }
    double productAfter = ALMOST_ONE;
    for (int i = row.length - 1; i >= 0; i--) {
      double others = productsBefore[i] * productAfter;
      productAfter *= tanhs[i];
      double message = (1 + others) / (1 - others);
      messages[firstEdge + i] = message;
      double belief = beliefs[row[i]] * message;
      beliefs[row[i]] =
          belief > MAX_RATIO ? MAX_RATIO : belief < 1 / MAX_RATIO ? 1 / MAX_RATIO : belief;
    }
  }

  private boolean isDone() {
    return options.earlyStop() && isCodeword();
  }

  private boolean isCodeword() {
    ParityMatrix checks = graph.checks();
    for (int row = 0; row < checks.rows(); row++) {
      boolean odd = false;
      for (int column : checks.row(row)) {
        odd ^= beliefs[column] < 1;
      }
      if (odd) {
        return false;
      }
    }
    for (double belief : beliefs) {
      if (belief == 1) {
        return false;
      }
    }
    return true;
  }
}
