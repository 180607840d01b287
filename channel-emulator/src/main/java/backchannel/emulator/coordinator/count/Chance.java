package backchannel.emulator.coordinator.count;

import backchannel.coding.theory.Decibels;

/** How far chance can move a measurement: five standard deviations. */
final class Chance {
  static final double DEVIATIONS = 5;

  private Chance() {}

  /** As a share of a mean of that many squared normals. */
  static double ofPower(double values) {
    return DEVIATIONS * Math.sqrt(2 / values);
  }

  static double ofPowerDb(double values) {
    return Decibels.toDb(1 + ofPower(values));
  }
}
