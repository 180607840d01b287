package backchannel.phy.header;

import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import backchannel.phy.waveform.SymbolSink;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Finds the header of each slot that a waveform recovered. A slot whose header fails is lost. */
public final class HeaderReader implements SymbolSink {
  private final HeaderLog log;
  private final LongPredicate expected;
  private final HeaderTracker tracker;
  private final @Nullable HeaderCode code;
  private final float[] scores;
  private final RoundSink sink;

  /**
   * @param log that of the direction in which the slots come. A coded header needs none
   * @param expected the slots in which something is sent
   */
  public HeaderReader(HeaderFormat format, HeaderLog log, LongPredicate expected, RoundSink sink) {
    this.expected = expected;
    this.log = log;
    this.sink = sink;
    tracker = new HeaderTracker(format);
    code = format.code();
    scores = code == null ? new float[0] : code.newScores();
  }

  @Override
  public void symbols(long slot, float[] symbols, double noiseVariance) {
    if (expected.test(slot)
        && tracker.read(slot, code == null ? log.get(slot) : code.read(slot, symbols, scores))) {
      for (int index = 0; log.flags().has(slot); index++) {
        sink.idealFlags(index, log.flags().take());
      }
      sink.symbols(slot, tracker.header(), symbols, noiseVariance);
    } else {
      lost(slot);
    }
  }

  @Override
  public void lost(long slot) {
    if (expected.test(slot)) {
      tracker.read(slot, HeaderLog.NONE);
      sink.lost(slot, tracker.header());
    } else {
      sink.silent(slot);
    }
  }

  @Override
  public void heard(double power) {
    sink.heard(power);
  }

  @Override
  public void began(long slot, double sample) {
    sink.began(slot, sample);
  }

  @Override
  public void relocked(long slot) {
    sink.relocked(slot);
  }

  @Override
  public void estimated(ChannelResponse response) {
    sink.estimated(response);
  }

  @Override
  public void observed(Reception reception) {
    sink.observed(reception);
  }

  @Override
  public void surveyed(Survey survey) {
    sink.surveyed(survey);
  }
}
