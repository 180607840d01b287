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
    int symbols = out.length / 2;
    for (int first = 0; first < symbols; first += SYMBOLS_A_DRAW) {
      long draw = Seeds.derive(slot, RandomStreams.QUARTER_TURNS, first);
      turn(draw, direction, in, out, first, Math.min(symbols, first + SYMBOLS_A_DRAW));
    }
  }

  private static void turn(long draw, int direction, float[] in, float[] out, int from, int to) {
    for (int symbol = from; symbol < to; symbol++, draw >>>= 2) {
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
