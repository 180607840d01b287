package backchannel.phy.header;

import java.util.Arrays;

/**
 * How answers that are only a header, or a header and a stop signal, share a slot in half duplex.
 * They stand one after another. Where headers are given, the slot's own has a bit for each answer
 * that it holds, since a given header is always that of the slot which it answers.
 *
 * @param signalSymbols those at the start of an answer that are kept
 * @param headerSymbols those at its end
 * @param dataSymbols the rest of a slot, beside one header
 */
public record ShortAnswers(int signalSymbols, int headerSymbols, int dataSymbols) {
  /** The most that share a slot. */
  public int inASlot() {
    return Math.min(Integer.SIZE - 1, (dataSymbols + headerSymbols) / Math.max(1, symbols()));
  }

  private int symbols() {
    return signalSymbols + headerSymbols;
  }

  /** Copies what counts of an answer to its share of a slot. */
  void put(float[] answer, int share, float[] slot) {
    int at = 2 * share * symbols();
    System.arraycopy(answer, 0, slot, at, 2 * signalSymbols);
    System.arraycopy(answer, 2 * dataSymbols, slot, at + 2 * signalSymbols, 2 * headerSymbols);
  }

  /** The reverse. The rest of the answer is silence. */
  void take(float[] slot, int share, float[] answer) {
    int at = 2 * share * symbols();
    System.arraycopy(slot, at, answer, 0, 2 * signalSymbols);
    Arrays.fill(answer, 2 * signalSymbols, 2 * dataSymbols, 0);
    System.arraycopy(slot, at + 2 * signalSymbols, answer, 2 * dataSymbols, 2 * headerSymbols);
  }
}
