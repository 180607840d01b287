package backchannel.coding.turbo;

import backchannel.coding.OuterCode;

/**
 * Two recursive encoders with feedback 1 + D² + D³ and parity 1 + D + D³, the second behind the
 * interleaver. A codeword is x, z, z′ for each bit, then three (x, z) pairs of each tail.
 */
final class UmtsTurbo implements OuterCode {
  static final int TAIL_STEPS = 3;

  private final int[] interleaver;
  private final Windows windows;
  private final Algorithm algorithm;
  private final int iterations;
  private final boolean earlyStop;

  UmtsTurbo(int infoBits, Algorithm algorithm, int iterations, boolean earlyStop) {
    this.interleaver = UmtsInterleaver.of(infoBits);
    this.windows = new Windows(interleaver);
    this.algorithm = algorithm;
    this.iterations = iterations;
    this.earlyStop = earlyStop;
  }

  /** Where x is in the codeword, for a step of the tail of encoder 0 or 1. Its z follows it. */
  static int tailPosition(int infoBits, int encoder, int step) {
    return 3 * infoBits + 2 * (TAIL_STEPS * encoder + step);
  }

  @Override
  public int infoBits() {
    return interleaver.length;
  }

  @Override
  public int length() {
    return 3 * infoBits() + 4 * TAIL_STEPS;
  }

  @Override
  public Encoder newEncoder() {
    return this::encode;
  }

  @Override
  public Decoder newDecoder() {
    return newDecoder(MaxLogKernel.fastest());
  }

  Decoder newDecoder(MaxLogKernel kernel) {
    ConstituentPair pair =
        algorithm == Algorithm.LOG_MAP
            ? new LogMapPair(interleaver)
            : new MaxLogPair(windows, kernel, algorithm == Algorithm.SCALED_MAX_LOG_MAP);
    return (softBits, info) -> decode(pair, softBits, info);
  }

  private void decode(ConstituentPair pair, float[] softBits, byte[] info) {
    pair.load(softBits);
    int side = 0;
    pair.update(side);
    for (int half = 1; half < 2 * iterations; half++) {
      side = half & 1;
      pair.update(side);
      if (earlyStop && pair.settled(side)) {
        break;
      }
    }
    pair.decide(side, info);
  }

  private void encode(byte[] info, byte[] codeword) {
    // Bit n of a register is the value that entered it n steps ago.
    int first = 0;
    int second = 0;
    for (int k = 0; k < interleaver.length; k++) {
      first = first << 1 | (info[k] ^ feedback(first));
      second = second << 1 | (info[interleaver[k]] ^ feedback(second));
      codeword[3 * k] = info[k];
      codeword[3 * k + 1] = parity(first);
      codeword[3 * k + 2] = parity(second);
    }
    terminate(0, first, codeword);
    terminate(1, second, codeword);
  }

  private void terminate(int encoder, int register, byte[] codeword) {
    for (int step = 0; step < TAIL_STEPS; step++) {
      int position = tailPosition(infoBits(), encoder, step);
      codeword[position] = (byte) feedback(register << step);
      codeword[position + 1] = parity(register << (step + 1));
    }
  }

  private static int feedback(int registerBeforeShift) {
    return (registerBeforeShift >> 1 ^ registerBeforeShift >> 2) & 1;
  }

  private static byte parity(int register) {
    return (byte) ((register ^ register >> 1 ^ register >> 3) & 1);
  }
}
