package backchannel.coding.ldpc;

/** The scalar twin of {@link VectorKernels}. */
final class ScalarKernels implements MinSumKernels {
  @Override
  public long quantize(float[] softBits, int count, int limit, short[] steps) {
    return quantizeRange(softBits, 0, count, limit, steps);
  }

  static long quantizeRange(float[] softBits, int from, int to, int limit, short[] steps) {
    long sum = 0;
    for (int i = from; i < to; i++) {
      int rounded = Math.max(-limit, Math.min(limit, (int) Math.rint(softBits[i] * UNIT)));
      steps[i] = (short) rounded;
      sum += Math.abs(rounded);
    }
    return sum;
  }

  @Override
  public boolean decide(short[] beliefs, byte[] bits) {
    boolean tie = false;
    for (int i = 0; i < beliefs.length; i++) {
      bits[i] = (byte) (beliefs[i] >>> 31);
      tie |= beliefs[i] == 0;
    }
    return tie;
  }

  @Override
  public Layers newLayers(CodeGraph graph, CheckRule rule) {
    return new SerialLayers(graph.checks());
  }
}
