package backchannel.phy.waveform;

import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;

/** Takes the symbols that a waveform recovered. Each slot gets exactly one call. */
public interface SymbolSink {
  /**
   * Takes a slot's symbols, corrected to the scale at which they were sent. The array is lent for
   * this call.
   *
   * @param noiseVariance of a complex symbol, or NaN if the waveform does not estimate it
   */
  void symbols(long slot, float[] symbols, double noiseVariance);

  /**
   * Learns the mean power at the matched filter, in the input's units, of the slot that follows.
   */
  default void heard(double power) {}

  /** Learns at which sample of the input a slot began, whose pilots were all found. */
  default void began(long slot, double sample) {}

  /** Learns that a slot could not be recovered. */
  void lost(long slot);

  /** Learns that the stream has been found again, before this slot, after a dropout or a slip. */
  default void relocked(long slot) {}

  /** Is lent the equaliser's latest estimate of the channel, now and then. */
  default void estimated(ChannelResponse response) {}

  /** Learns how the reception stands: a few times a second, and when a lock begins or ends. */
  default void observed(Reception reception) {}

  /** Learns what has come in while there is no lock, a few times a second. */
  default void surveyed(Survey survey) {}
}
