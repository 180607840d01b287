package backchannel.transmitter;

import backchannel.coding.FeedbackCode;
import backchannel.phy.frame.BlockShape;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.frame.WantedValues;
import backchannel.phy.slot.Journal;

/**
 * Gathers a group's answers from their slots, and parts the code's values from the stop flags that
 * follow them. A flag is read by its sign.
 */
final class AnswerReader {
  private final BlockShape shape;
  private final boolean plain;
  private final SlotLayout layout;
  private final Journal journal;
  private final WantedValues wanted;

  // By round: what its slots hold; the code's values alone; and those of them that were on the air.
  private final float[][] slots;
  private final float[][] values;
  private final boolean[][] onAir;

  /** {@code onePart} serves the answers of one slot, for every group. */
  AnswerReader(FrameFormat format, Journal journal, float[] onePart) {
    this.journal = journal;
    shape = format.shape();
    plain = shape.plain();
    layout = format.layout();
    wanted = new WantedValues(format);
    slots = format.newAnswerSlots(onePart);
    values = format.byAnswer(float[][]::new, float[]::new);
    onAir = format.byAnswer(boolean[][]::new, boolean[]::new);
  }

  /** Silences the values of a round that the receiver does not want. */
  void silence(int round, float[] sent) {
    wanted.silence(round, sent);
  }

  void store(int round, int part, float[] symbols) {
    layout.toValues(symbols, slots[round], part);
  }

  /** Takes a word of the ideal flags that came with the answer to a round. */
  void storeIdeal(int round, int index, long word) {
    wanted.setWord(round + 1, index, word);
  }

  /** Gives the encoder an answer that is whole, and returns whether any further value is wanted. */
  boolean passOn(long group, int round, FeedbackCode.Encoder encoder) {
    if (plain) {
      encoder.feedback(round, slots[round]);
      return true;
    }
    float[] heard = values[round];
    wanted.answered(round, onAir[round]);
    for (int i = 0; i < heard.length; i++) {
      heard[i] = onAir[round][i] ? slots[round][i] : 0;
    }
    encoder.feedback(round, heard);
    if (!shape.variableLength()) {
      return true;
    }
    boolean[] next = wanted.of(round + 1);
    for (int i = 0; i < layout.blocks() * shape.flagWidth(round); i++) {
      next[i] = slots[round][heard.length + i] > 0;
    }
    encoder.wanted(round, next);
    return wanted.tell(journal, group, round + 1, true);
  }
}
