package backchannel.phy.waveform;

/**
 * Where a stream lies in frequency.
 *
 * @param radiansPerSample the offset, once I and Q are in their places
 * @param inverted whether they are swapped, which mirrors the spectrum
 */
record Carrier(double radiansPerSample, boolean inverted) {
  static final Carrier NOMINAL = new Carrier(0, false);
}
