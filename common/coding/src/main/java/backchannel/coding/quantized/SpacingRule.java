package backchannel.coding.quantized;

/**
 * How far apart neighbouring messages are sent in each round, in deviations of the forward noise.
 *
 * @param kappa κ, the energy of an early round
 * @param growth g, by which the late rounds get more
 * @param z the margin of the last decision, in deviations
 * @param maxSpacing bounds the peaks
 * @param maxVariance no block of the design is wider than this before its last round
 */
record SpacingRule(double kappa, double growth, double z, double maxSpacing, double maxVariance) {
  /** κ·(1 + g/L^1.5), for a round with L > 0 more to come. */
  double energy(int left) {
    return kappa * (1 + growth / (left * Math.sqrt(left)));
  }

  /** In a round of that {@link #energy}. */
  double spacing(double energy, Belief belief) {
    return Math.min(maxSpacing, Math.sqrt(energy * belief.surprise()));
  }

  /** In the last round. */
  double lastSpacing(Belief belief) {
    // A block that has missed rounds would spend 4·z² times its variance, which has no bound.
    return belief.variance() > maxVariance
        ? spacing(kappa, belief)
        : lastSpacing(belief.surprise());
  }

  double lastSpacing(double surprise) {
    double root = Math.sqrt(z * z + 2 * surprise);
    return Math.min(maxSpacing, z < 0 ? 2 * surprise / (root - z) : z + root);
  }

  /** Fills in those of a group's blocks, for a round with so many more to come. */
  void spacings(int left, Belief[] beliefs, double[] spacings) {
    double energy = left == 0 ? 0 : energy(left);
    for (int block = 0; block < beliefs.length; block++) {
      spacings[block] = left == 0 ? lastSpacing(beliefs[block]) : spacing(energy, beliefs[block]);
    }
  }

  SpacingRule withZ(double other) {
    return new SpacingRule(kappa, growth, other, maxSpacing, maxVariance);
  }
}
