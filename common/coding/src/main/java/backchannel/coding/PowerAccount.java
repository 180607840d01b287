package backchannel.coding;

/**
 * What a transmitter has spent against what its code was designed to spend. All its encoders share
 * one, so that chance evens out over the groups, and only a lasting excess runs into the limit.
 */
public final class PowerAccount {
  /** The excess that is allowed for ever, so that chance alone seldom empties the account. */
  private static final double MARGIN = 1.01;

  /** In the energy of a group: how far it may be overdrawn, and the most that can be saved. */
  private static final double OVERDRAFT = 0.1;

  private static final double MAX_SAVINGS = 1;

  /** No chance takes a round so far over its design, and savings must not go in one burst. */
  private static final double MAX_ROUND = 1.5;

  private double balance;

  /** The most that a round may spend. Both energies are shares of a group's. */
  public double limit(double designed) {
    return Math.min(MAX_ROUND * designed, MARGIN * designed + balance + OVERDRAFT);
  }

  /** Enters a round. */
  public void spend(double designed, double spent) {
    balance = Math.min(MAX_SAVINGS, balance + MARGIN * designed - spent);
  }
}
