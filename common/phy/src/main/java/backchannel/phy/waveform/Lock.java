package backchannel.phy.waveform;

/**
 * A segment that the search found, and what it learnt on the way.
 *
 * @param time of the segment's first symbol, in samples
 * @param number of the segment, modulo {@link PilotLayout#NUMBERS}
 * @param driftSymbols how much longer than nominal a segment lasts
 * @param dcRe of the samples as they come
 */
record Lock(
    double time,
    int number,
    int samplesPerSymbol,
    double driftSymbols,
    Carrier carrier,
    double dcRe,
    double dcIm) {

  /** Of the segments that carry this number, the nearest to the one expected. */
  long segmentNearest(double expected) {
    long wraps = Math.round((expected - number) / PilotLayout.NUMBERS);
    return number + Math.max(0, wraps) * PilotLayout.NUMBERS;
  }
}
