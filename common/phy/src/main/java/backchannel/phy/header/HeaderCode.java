package backchannel.phy.header;

import backchannel.coding.signal.Seeds;
import backchannel.phy.RandomStreams;
import backchannel.phy.slot.HeaderLog;
import java.util.Arrays;

/**
 * Codes a header into QPSK symbols, so that it is read rightly or not at all.
 *
 * <p>The header is cut into words. Each real value of a word carries the parity of a random subset
 * of its bits, under a random sign, and these are drawn afresh for each slot. A Hadamard transform
 * correlates what was heard with every word at once. The signs of a wrong word are independent of
 * what was heard, whatever the channel did. So by Hoeffding's bound its correlation exceeds t times
 * the norm of the values with a probability below exp(−t²/2), which sets the threshold.
 */
public final class HeaderCode {
  private static final double MISREAD = 1e-6;
  private static final int MOST_WORD_BITS = 12;

  /** At the design SNR, the right word passes the threshold by so many standard deviations. */
  private static final double MARGIN_DEVIATIONS = 4;

  /** A fade may take any link down to 0 dB, and below −10 dB the pilots are of no use. */
  private static final double GREATEST_SNR = 1;

  private static final double LEAST_SNR = 0.1;
  private static final float LEVEL = (float) Math.sqrt(0.5);

  private final int words;
  private final int wordBits;
  private final int wordValues;
  private final double threshold;

  /** For headers from 0 to below {@code headers}, at that Es/N0. */
  public HeaderCode(int headers, double designSnr) {
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(headers - 1);
    words = (bits - 1) / MOST_WORD_BITS + 1;
    wordBits = (bits - 1) / words + 1;
    threshold = Math.sqrt(2 * StrictMath.log(((long) words << wordBits) / MISREAD));
    // For n values, the right word's score has the mean √(n·s/(1 + s)), and this variance.
    double s = Math.max(LEAST_SNR, Math.min(GREATEST_SNR, designSnr));
    double variance = (1 + s / 2) / ((1 + s) * (1 + s) * (1 + s));
    double mean = threshold + MARGIN_DEVIATIONS * Math.sqrt(variance);
    wordValues = 2 * (int) Math.ceil(mean * mean * (1 + s) / s / 2);
  }

  public int symbols() {
    return words * wordValues / 2;
  }

  /** Writes the header at the end of the slot's symbols. */
  void write(long slot, int header, float[] symbols) {
    int first = symbols.length - 2 * symbols();
    for (int i = 0; i < words * wordValues; i++) {
      long draw = draw(slot, i);
      int word = header >>> (i / wordValues * wordBits);
      int parity = Integer.bitCount(word & subset(draw)) & 1;
      symbols[first + i] = (1 - 2 * parity) * sign(draw) * LEVEL;
    }
  }

  /** Room for {@link #read}, for one thread. */
  float[] newScores() {
    return new float[1 << wordBits];
  }

  /** The header at the end of the slot's symbols, or {@link HeaderLog#NONE}. */
  int read(long slot, float[] symbols, float[] scores) {
    int first = symbols.length - 2 * symbols();
    int header = 0;
    for (int word = 0; word < words; word++) {
      Arrays.fill(scores, 0);
      double energy = 0;
      for (int i = word * wordValues; i < (word + 1) * wordValues; i++) {
        long draw = draw(slot, i);
        float value = symbols[first + i];
        scores[subset(draw)] += sign(draw) * value;
        energy += (double) value * value;
      }
      int best = transformAndPick(scores);
      if (!(scores[best] > threshold * Math.sqrt(energy))) {
        return HeaderLog.NONE;
      }
      header |= best << (word * wordBits);
    }
    return header;
  }

  private static long draw(long slot, int value) {
    return Seeds.derive(slot, RandomStreams.HEADER, value);
  }

  /** By arithmetic, since a branch on random bits is mispredicted half the time. */
  private static int sign(long draw) {
    return (int) (draw >> 63) | 1;
  }

  private int subset(long draw) {
    return (int) draw & ((1 << wordBits) - 1);
  }

  private static int transformAndPick(float[] scores) {
    for (int half = 1; half < scores.length; half *= 2) {
      for (int start = 0; start < scores.length; start += 2 * half) {
        for (int i = start; i < start + half; i++) {
          float other = scores[i + half];
          scores[i + half] = scores[i] - other;
          scores[i] += other;
        }
      }
    }
    int best = 0;
    for (int word = 1; word < scores.length; word++) {
      best = scores[word] > scores[best] ? word : best;
    }
    return best;
  }
}
