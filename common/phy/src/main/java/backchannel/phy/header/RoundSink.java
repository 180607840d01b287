package backchannel.phy.header;

import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import backchannel.phy.waveform.SymbolSink;

/** Takes slots of symbols with their headers. Each slot gets exactly one call, which lends both. */
public interface RoundSink {
  /** Takes a slot, as {@link SymbolSink#symbols} does. */
  void symbols(long slot, SlotHeader header, float[] symbols, double noiseVariance);

  /** Takes the next word of the ideal stop flags that came with a slot, before the slot itself. */
  default void idealFlags(int index, long word) {}

  /** Learns that a slot is lost. Only a timetable tells what it held: otherwise it seems idle. */
  void lost(long slot, SlotHeader header);

  /** Learns that a slot's time has passed in which nothing was to come, as in the other's turn. */
  void silent(long slot);

  /** As {@link SymbolSink#heard}. */
  default void heard(double power) {}

  /** As {@link SymbolSink#began}. */
  default void began(long slot, double sample) {}

  /** As {@link SymbolSink#relocked}. */
  void relocked(long slot);

  /** As {@link SymbolSink#estimated}. */
  void estimated(ChannelResponse response);

  /** As {@link SymbolSink#observed}. */
  void observed(Reception reception);

  /** As {@link SymbolSink#surveyed}. */
  void surveyed(Survey survey);
}
