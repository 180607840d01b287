package backchannel.phy.header;

import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import backchannel.phy.waveform.SymbolSink;
import org.jspecify.annotations.Nullable;

/** Finds the header of each slot that a waveform recovered. A slot whose header fails is lost. */
public final class HeaderReader implements SymbolSink {
  private final HeaderLog log;
  private final HeaderTracker tracker;
  private final @Nullable HeaderCode code;
  private final float[] scores;
  private final RoundSink sink;

  /** {@code log} is that of the direction in which the slots come. A coded header needs none. */
  public HeaderReader(HeaderFormat format, HeaderLog log, RoundSink sink) {
    this.log = log;
    this.sink = sink;
    tracker = new HeaderTracker(format, log);
    code = format.code();
    scores = code == null ? new float[0] : code.newScores();
  }

  @Override
  public void symbols(long slot, float[] symbols, double noiseVariance) {
    if (tracker.read(slot, code == null ? log.get(slot) : code.read(slot, symbols, scores))) {
      sink.symbols(slot, tracker.header(), symbols, noiseVariance);
    } else {
      lost(slot);
    }
  }

  @Override
  public void lost(long slot) {
    tracker.read(slot, HeaderLog.NONE);
    sink.lost(slot, tracker.header());
  }

  @Override
  public void heard(double power) {
    sink.heard(power);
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
