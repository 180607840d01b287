package backchannel.emulator.coordinator.count;

/** How much faster than the wall clock a radio runs, as the transmitter has measured it. */
record RadioClock(double offsetPpm, double uncertaintyPpm) {
  static final RadioClock NONE = new RadioClock(Double.NaN, Double.NaN);

  boolean surelyBeyond(double limitPpm) {
    return Math.abs(offsetPpm) - uncertaintyPpm > limitPpm;
  }
}
