package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.experiment.Experiment.StopSignal;
import backchannel.experiment.result.Count;
import backchannel.phy.frame.BlockShape;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.frame.WantedValues;
import backchannel.phy.slot.IdealFlags;
import backchannel.phy.slot.Journal;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes a group's answers, where they are more than an echo that can leave at once. In its slots an
 * answer has the values of the code, then any stop flags, then silence. A flag has the power of an
 * echo, and is positive if its value is wanted.
 */
final class AnswerWriter {
  private final BlockShape shape;
  private final boolean plain;
  private final SlotLayout layout;
  private final Journal journal;
  private final WantedValues wanted;
  private final float flagLevel;

  // By round: what its slots hold; the code's values alone; and those of them that are on the air.
  private final float[][] slots;
  private final float[][] values;
  private final boolean[][] onAir;

  private boolean wantsMore;

  /** {@code onePart} serves the answers of one slot, for every group. */
  AnswerWriter(FrameFormat format, InnerDecoding inner, Journal journal, float[] onePart) {
    this.journal = journal;
    shape = format.shape();
    plain = shape.plain();
    layout = format.layout();
    wanted = new WantedValues(format);
    flagLevel = (float) Math.sqrt(inner.echoPower(layout));
    slots = format.newAnswerSlots(onePart);
    values = format.byAnswer(float[][]::new, float[]::new);
    onAir = format.byAnswer(boolean[][]::new, boolean[]::new);
  }

  void start() {
    wantsMore = true;
  }

  /** Once it does not, the decoder is asked nothing more, and every flag says so. */
  boolean wantsMore() {
    return wantsMore;
  }

  void stop() {
    wantsMore = false;
  }

  /** Clears the values of a round that it did not want, which hold only noise. */
  void silence(int round, float[] heard) {
    wanted.silence(round, heard);
  }

  /**
   * Makes the answer to a round that the decoder has just had, unless it wanted no more and is
   * gone.
   */
  void make(long group, int round, float[] heard, FeedbackCode.@Nullable Decoder decoder) {
    float[] answer = slots[round];
    if (plain) {
      ((FeedbackCode.Responder) Objects.requireNonNull(decoder)).answer(round, answer);
      return;
    }
    int length = values[round].length;
    float[] made = heard;
    if (decoder instanceof FeedbackCode.Responder responder && wantsMore && length > 0) {
      made = values[round];
      responder.answer(round, made);
    }
    wanted.answered(round, onAir[round]);
    for (int i = 0; i < length; i++) {
      onAir[round][i] &= wantsMore;
      answer[i] = onAir[round][i] ? made[i] : 0;
    }
    Arrays.fill(answer, length, answer.length, 0);
    if (shape.variableLength()) {
      ask(group, round, (FeedbackCode.Stopper) decoder);
    }
  }

  private void ask(long group, int round, FeedbackCode.@Nullable Stopper decoder) {
    boolean[] next = wanted.of(round + 1);
    if (wantsMore) {
      Objects.requireNonNull(decoder).wanted(round, next);
    } else {
      Arrays.fill(next, false);
    }
    wantsMore = wanted.tell(journal, group, round + 1, false);
    int resumed = wanted.resumed(round + 1);
    if (resumed > 0) {
      journal.count(group, Count.BLOCKS_RESUMED, resumed);
    }
    for (int i = 0; i < layout.blocks() * shape.flagWidth(round); i++) {
      slots[round][values[round].length + i] = next[i] ? flagLevel : -flagLevel;
    }
  }

  /** Fills a slot with a part of the answer that was made last. */
  void fill(int round, int part, float[] symbols) {
    layout.toSymbols(slots[round], part, symbols);
  }

  /**
   * Tells the journal what such a part holds, and returns the power of its flags, which is not the
   * code's.
   */
  double account(long group, int round, int part) {
    if (plain) {
      return 0;
    }
    int from = part * layout.values();
    int to = from + layout.values();
    int length = values[round].length;
    int used = 0;
    for (int i = from; i < Math.min(to, length); i++) {
      used += onAir[round][i] ? 1 : 0;
    }
    int flagsEnd = length + layout.blocks() * shape.flagWidth(round);
    int flags = Math.max(0, Math.min(to, flagsEnd) - Math.max(from, length));
    journal.count(group, Count.UNUSED_ANSWER_VALUES, layout.values() - used);
    journal.count(group, Count.FEEDBACK_USES, used + flags);
    return (double) flagLevel * flagLevel * flags / layout.values();
  }

  /** Gives ideal flags to the slot that carries the first part of the answer that was made last. */
  void attach(long slot, int round, IdealFlags beside) {
    for (int i = 0; shape.stopSignal() == StopSignal.IDEAL && i < wanted.words(round + 1); i++) {
      beside.put(slot, wanted.word(round + 1, i));
    }
  }
}
