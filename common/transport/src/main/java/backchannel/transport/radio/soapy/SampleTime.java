package backchannel.transport.radio.soapy;

/** Turns nanoseconds into samples and back. A double alone would lose a GPS time's last 8 bits. */
record SampleTime(double rate) {
  private static final long SECOND = 1_000_000_000;

  long samples(long nanos) {
    long seconds = Math.floorDiv(nanos, SECOND);
    double part = (double) Math.floorMod(nanos, SECOND) * rate / 1e9;
    return seconds * (long) rate + Math.round((double) seconds * (rate % 1) + part);
  }

  long nanos(long samples) {
    long seconds = (long) ((double) samples / rate);
    double rest = (double) (samples - seconds * (long) rate) - (double) seconds * (rate % 1);
    return seconds * SECOND + Math.round(rest * 1e9 / rate);
  }
}
