package backchannel.coding.turbo;

import backchannel.coding.OuterCode;

/** Has the two constituent decoders take turns. */
final class TurboDecoder implements OuterCode.Decoder {
  private final ConstituentPair pair;
  private final int iterations;
  private final boolean earlyStop;
  private int turns;

  TurboDecoder(ConstituentPair pair, int iterations, boolean earlyStop) {
    this.pair = pair;
    this.iterations = iterations;
    this.earlyStop = earlyStop;
  }

  @Override
  public void decode(float[] softBits, byte[] info) {
    pair.load(softBits);
    pair.update(0);
    turns = 1;
    int side;
    do {
      side = turns++ & 1;
      pair.update(side);
    } while (turns < 2 * iterations && !(earlyStop && pair.settled(side)));
    pair.decide(side, info);
  }

  /** An iteration that stopped halfway counts as one. */
  @Override
  public int lastIterations() {
    return (turns + 1) / 2;
  }
}
