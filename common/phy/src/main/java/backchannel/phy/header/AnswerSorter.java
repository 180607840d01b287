package backchannel.phy.header;

import backchannel.phy.schedule.Turns;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import backchannel.phy.waveform.SymbolSink;

/**
 * Takes the feedback link's slots in half duplex, in order, and gives each answer the number of the
 * forward slot that it is to. So the transmitter hears of every forward slot once and in order, as
 * it does in full duplex.
 */
public final class AnswerSorter implements SymbolSink {
  private final Turns turns;
  private final ShortAnswers shortAnswers;
  private final HeaderLog heard;
  private final HeaderLog sent;
  private final HeaderLog answered = new HeaderLog(1);
  private final SymbolSink reader;
  private final float[] answer;
  private long next;

  /** The logs are those of the feedback link and of the forward one. */
  public AnswerSorter(
      HeaderFormat format,
      ShortAnswers shortAnswers,
      HeaderLog heard,
      HeaderLog sent,
      RoundSink transmitter) {
    this.shortAnswers = shortAnswers;
    this.heard = heard;
    this.sent = sent;
    turns = format.schedule().turns();
    reader =
        new HeaderReader(
            format, answered, slot -> turns.answerSlot(slot) != Turns.NONE, transmitter);
    answer = format.newSlot();
  }

  @Override
  public void symbols(long slot, float[] symbols, double noiseVariance) {
    for (; isDue(slot); next++) {
      int share = turns.share(next);
      if (turns.answerSlot(next) != slot) {
        reader.lost(next);
      } else if (share == Turns.NONE) {
        answered.put(next, heard.get(slot));
        reader.symbols(next, symbols, noiseVariance);
      } else {
        int held = Math.max(0, heard.get(slot));
        answered.put(next, ((held >> share) & 1) == 0 ? HeaderLog.NONE : sent.get(next));
        shortAnswers.take(symbols, share, answer);
        reader.symbols(next, answer, noiseVariance);
      }
    }
  }

  @Override
  public void lost(long slot) {
    for (; isDue(slot); next++) {
      reader.lost(next);
    }
  }

  /** Whether all is known of the next forward slot, once that feedback slot has passed. */
  private boolean isDue(long slot) {
    return next <= slot && turns.answerSlot(next) <= slot;
  }

  @Override
  public void relocked(long slot) {
    reader.relocked(slot);
  }

  @Override
  public void estimated(ChannelResponse response) {
    reader.estimated(response);
  }

  @Override
  public void observed(Reception reception) {
    reader.observed(reception);
  }

  @Override
  public void surveyed(Survey survey) {
    reader.surveyed(survey);
  }
}
