package backchannel.phy.waveform;

import backchannel.coding.signal.Seeds;
import backchannel.phy.RandomStreams;

/**
 * Turns each symbol of a slot by a multiple of 90° that differs from slot to slot. What an
 * equaliser leaves of the echoes is then new noise in each round. It would otherwise come from the
 * same neighbours every time, and add up.
 */
final class QuarterTurns {
  private static final float[] COSINES = {1, 0, -1, 0};
  private static final int SYMBOLS_A_DRAW = Long.SIZE / 2;

  private QuarterTurns() {}

  /** The two arrays may be the same. A {@code direction} of −1 undoes what 1 does. */
  static void apply(long slot, int direction, float[] in, float[] out) {
    long draw = 0;
    for (int symbol = 0; symbol < out.length / 2; symbol++, draw >>>= 2) {
      if (symbol % SYMBOLS_A_DRAW == 0) {
        draw = Seeds.derive(slot, RandomStreams.QUARTER_TURNS, symbol);
      }
      int turns = direction * (int) draw;
      float cos = COSINES[turns & 3];
      float sin = COSINES[(turns - 1) & 3];
      float re = in[2 * symbol];
      float im = in[2 * symbol + 1];
      out[2 * symbol] = re * cos - im * sin;
      out[2 * symbol + 1] = re * sin + im * cos;
    }
  }
}
