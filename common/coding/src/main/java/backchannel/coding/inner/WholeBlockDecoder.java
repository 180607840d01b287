package backchannel.coding.inner;

import backchannel.coding.InnerCode;
import java.util.Arrays;

/** A decoder that keeps every round, and combines them only when it is asked for an estimate. */
abstract class WholeBlockDecoder implements InnerCode.Decoder {
  final float[][] rounds;

  /** Infinite for a round that has not come. */
  final double[] variances;

  private final double leastVariance;

  WholeBlockDecoder(int roundCount, int size, double leastVariance) {
    this.leastVariance = leastVariance;
    rounds = new float[roundCount][size];
    variances = new double[roundCount];
    start();
  }

  @Override
  public final void start() {
    Arrays.fill(variances, Double.POSITIVE_INFINITY);
  }

  @Override
  public final void receive(int round, float[] heard, double noiseVariance) {
    System.arraycopy(heard, 0, rounds[round], 0, rounds[round].length);
    variances[round] = Math.max(noiseVariance, leastVariance);
  }
}
