package backchannel.phy.waveform;

/** A modulator that can lower its level, pilots and all, so that the far end's gain follows. */
public interface Attenuator {
  /** The factor on the power of the slot that is sent next. */
  double level();

  /** Sets that of the slots after it. The next one's preamble has already begun. */
  void setLaterLevel(double level);
}
