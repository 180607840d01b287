package backchannel.coding.turbo;

import backchannel.coding.OuterCode;

/**
 * Two recursive encoders with feedback 1 + D² + D³ and parity 1 + D + D³, the second behind the
 * interleaver. A codeword is x, z, z′ for each bit, then three (x, z) pairs of each tail.
 */
final class UmtsTurbo implements OuterCode {
  static final int TAIL_STEPS = 3;

  private final int[] interleaver;
  private final TrellisWindows windows;
  private final Algorithm algorithm;
  private final int iterations;
  private final boolean earlyStop;

  UmtsTurbo(int infoBits, Algorithm algorithm, int iterations, boolean earlyStop) {
    this.interleaver = UmtsInterleaver.of(infoBits);
    this.windows = new TrellisWindows(interleaver);
    this.algorithm = algorithm;
    this.iterations = iterations;
    this.earlyStop = earlyStop;
  }

  static int length(int infoBits) {
    return 3 * infoBits + 4 * TAIL_STEPS;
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
    return length(infoBits());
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
    return new TurboDecoder(pair, iterations, earlyStop);
  }

  private void encode(byte[] info, byte[] codeword) {
    for (int k = 0; k < interleaver.length; k++) {
      codeword[3 * k] = info[k];
    }
    encode(0, info, codeword);
    encode(1, info, codeword);
  }

  private void encode(int encoder, byte[] info, byte[] codeword) {
    int d1 = 0;
    int d2 = 0;
    int d3 = 0;
    for (int k = 0; k < interleaver.length; k++) {
      int entering = info[encoder == 0 ? k : interleaver[k]] ^ d3 ^ d2;
      codeword[3 * k + 1 + encoder] = (byte) (entering ^ d1 ^ d3);
      d3 = d2;
      d2 = d1;
      d1 = entering;
    }
    // The tail sends the feedback as x, so that zeros enter the register.
    for (int step = 0; step < TAIL_STEPS; step++) {
      int position = tailPosition(infoBits(), encoder, step);
      codeword[position] = (byte) (d2 ^ d3);
      codeword[position + 1] = (byte) (d1 ^ d3);
      d3 = d2;
      d2 = d1;
      d1 = 0;
    }
  }
}
