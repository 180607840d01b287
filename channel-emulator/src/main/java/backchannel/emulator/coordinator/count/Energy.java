package backchannel.emulator.coordinator.count;

/**
 * The energy of some frames' symbols, and that of the errors in the inner code's estimates of them.
 */
public record Energy(double signal, double distortion) {
  static final Energy NONE = new Energy(0, 0);

  Energy plus(Energy other) {
    return new Energy(signal + other.signal, distortion + other.distortion);
  }

  /** NaN if there were no frames. */
  double snr() {
    return signal / distortion;
  }
}
