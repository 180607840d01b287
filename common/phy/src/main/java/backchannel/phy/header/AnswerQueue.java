package backchannel.phy.header;

import backchannel.phy.schedule.Turns;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Turn;
import backchannel.phy.waveform.Attenuator;
import java.util.Arrays;

/**
 * Holds the receiver's answers until its turn. It takes one call for each forward slot, in order,
 * and then sends the feedback slot of the same number, so the forward stream paces the other.
 */
public final class AnswerQueue implements SlotSink, Attenuator {
  private final Turns turns;
  private final ShortAnswers shortAnswers;
  private final HeaderLog answered = new HeaderLog(1);
  private final HeaderLog log;
  private final SlotSink modulator;
  private final HeaderWriter writer;
  private final float[] silence;

  /** Each feedback slot is at its count modulo the length. */
  private final Held[] held;

  private double level = 1;
  private double laterLevel = 1;

  private static final class Held {
    final float[] symbols;
    int header;
    int answers;
    double level = 1;

    Held(float[] symbols) {
      this.symbols = symbols;
    }
  }

  /** {@code log} is that of the feedback link. */
  public AnswerQueue(
      HeaderFormat format, ShortAnswers shortAnswers, HeaderLog log, SlotSink modulator) {
    this.shortAnswers = shortAnswers;
    this.log = log;
    this.modulator = modulator;
    turns = format.schedule().turns();
    writer =
        new HeaderWriter(format, answered, this, modulator instanceof Attenuator ? this : null);
    silence = format.newSlot();
    Turn turn = turns.feedback();
    held = new Held[1 + turn.slots() * (1 + turns.maxWait() / turn.cycle())];
    Arrays.setAll(held, place -> new Held(format.newSlot()));
  }

  /** What gives it the answers. */
  public HeaderWriter writer() {
    return writer;
  }

  @Override
  public void slot(long index, float[] answer) {
    long slot = turns.answerSlot(index);
    if (slot != Turns.NONE) {
      Held into = held(slot);
      int share = turns.share(index);
      if (share == Turns.NONE) {
        System.arraycopy(answer, 0, into.symbols, 0, answer.length);
        into.header = answered.get(index);
      } else {
        shortAnswers.put(answer, share, into.symbols);
        into.header |= 1 << share;
      }
      into.answers++;
      into.level = level;
    }
    level = laterLevel;
    send(index);
  }

  @Override
  public void lost(long index) {
    level = laterLevel;
    send(index);
  }

  private void send(long slot) {
    Turn turn = turns.feedback();
    if (modulator instanceof Attenuator attenuator && turn.onAir(slot + 1)) {
      Held next = held(slot + 1);
      attenuator.setLaterLevel(next.answers > 0 ? next.level : level);
    }
    if (!turn.onAir(slot)) {
      Arrays.fill(silence, 0);
      log.put(slot, 0);
      modulator.slot(slot, silence);
      return;
    }
    Held due = held(slot);
    if (due.answers == 0) {
      modulator.lost(slot);
      return;
    }
    log.put(slot, due.header);
    modulator.slot(slot, due.symbols);
    Arrays.fill(due.symbols, 0);
    due.header = 0;
    due.answers = 0;
  }

  private Held held(long slot) {
    return held[Math.floorMod(turns.feedback().count(slot), held.length)];
  }

  /** An answer keeps the level that it was made for, however long it waits. */
  @Override
  public double level() {
    return level;
  }

  @Override
  public void setLaterLevel(double power) {
    laterLevel = power;
  }
}
