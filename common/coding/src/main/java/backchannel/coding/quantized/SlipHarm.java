package backchannel.coding.quantized;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Seeds;
import backchannel.coding.theory.Grid;
import backchannel.coding.theory.Rounding;

/**
 * What one slip does to {@link Posterior}. A block that is already certain survives it, and so do
 * many with only a few messages left.
 *
 * @param misread the chance that it spoils a block whose value it changes
 * @param any the chance that it spoils any
 */
record SlipHarm(double misread, double any) {
  /** Every slip spoils all the blocks that it touches. */
  static final SlipHarm WORST = new SlipHarm(1, 1);

  /** Simulates both ends, with a slip in each of the rounds in turn. */
  static SlipHarm measure(int bits, int rounds, Rounding rounding, SpacingRule rule, double noise) {
    Grid grid = rounding.grid();
    if (rounds == 1) {
      return WORST;
    }
    int touched = grid.slipBlocks();
    double jump = rounding.step() * grid.distance() / Math.sqrt(touched);
    int slips = (rounds - 1) * (1 + Trial.BATCH_VALUES / (touched * rounds * (rounds - 1)));
    GaussianNoise source = new GaussianNoise(Trial.SEED, -1);
    Belief sender = new Belief(bits);
    Belief receiver = new Belief(bits);
    // One more of each, since a harm too rare to be seen here is not none.
    int spoilt = 1;
    int harmful = 1;
    for (int slip = 0; slip < slips; slip++) {
      int before = spoilt;
      for (long block = (long) slip * touched; block < (slip + 1L) * touched; block++) {
        long message = Seeds.derive(Trial.SEED, -1, block) >>> (Long.SIZE - bits);
        float[] noises = new float[rounds];
        source.add(block * rounds, noises, rounds, (float) Math.sqrt(noise));
        sender.reset();
        receiver.reset();
        for (int left = rounds - 1; left > 0; left--) {
          double spacing = rule.spacing(rule.energy(left), sender);
          double heard = spacing * sender.error(message) + noises[left];
          sender.learn(spacing, heard + (left == 1 + slip % (rounds - 1) ? jump : 0), noise);
          receiver.learn(rule.spacing(rule.energy(left), receiver), heard, noise);
        }
        double spacing = rule.lastSpacing(sender);
        double heard = spacing * sender.error(message) + noises[0] / Math.sqrt(noise);
        sender.learn(spacing, heard, 1);
        receiver.learn(rule.lastSpacing(receiver), heard, 1);
        spoilt += receiver.nearest() != message && receiver.nearest() != sender.nearest() ? 1 : 0;
      }
      harmful += spoilt > before ? 1 : 0;
    }
    return new SlipHarm(spoilt / (touched * slips + 1.0), harmful / (slips + 1.0));
  }
}
