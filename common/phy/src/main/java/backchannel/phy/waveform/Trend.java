package backchannel.phy.waveform;

import java.util.Arrays;

/**
 * A Kalman filter on a phase or a log amplitude, its rate, and the drift of that rate. Time is in
 * segments, from the start of the current one.
 */
final class Trend {
  /**
   * How a value moves. All are variances.
   *
   * @param rateDoubt of the rate at first
   * @param driftDoubt of the drift at first
   * @param wander what the value gains in each segment
   * @param jumps whether the value is new in each turn
   */
  record Model(
      double rateDoubt,
      double driftDoubt,
      double wander,
      double rateWander,
      double driftWander,
      boolean jumps) {}

  /** With more variance than this a phase may be a whole turn off, and says nothing of the rate. */
  private static final double MAX_VARIANCE = 0.36;

  private static final double UNKNOWN = 1e3;

  /**
   * The cost of a value that was not predicted: that of a phase which is equally likely anywhere.
   */
  private static final double UNKNOWN_COST = StrictMath.log(2 * Math.PI);

  /** An error with this many times the variance expected is a step. */
  private static final double STEP = 20;

  /**
   * A rate that is a whole turn off in each cycle fits the phases, and shows only in the mean error
   * of the rates. Echoes of the preamble bias that by up to 0.7 standard deviations.
   */
  private static final double MAX_BIAS = 1.2;

  private static final double BIAS_WEIGHT = 0.1;

  private final Model model;
  private final double[] state = new double[3];
  private final double[][] covariance = new double[3][3];
  private final double[] row = new double[3];
  private final double[] spread = new double[3];
  private double bias;
  private int elapsed;

  Trend(Model model) {
    this.model = model;
    covariance[0][0] = UNKNOWN;
    covariance[1][1] = model.rateDoubt();
    covariance[2][2] = model.driftDoubt();
  }

  double value(double t) {
    return state[0] + t * (state[1] + t * state[2] / 2);
  }

  double rate(double t) {
    return state[1] + t * state[2];
  }

  double rateVariance() {
    return covariance[1][1];
  }

  /** It is 0 while noise could explain it. */
  double certainDrift() {
    return state[2] * state[2] > STEP * covariance[2][2] ? state[2] : 0;
  }

  /** Takes the rate at a time, and returns twice the negative log-likelihood of that. */
  double observeRate(double t, double rate, double variance) {
    double error = rate - rate(t);
    double expected = project(0, 1, t) + variance;
    double surprise = error * error / expected;
    bias += BIAS_WEIGHT * (error / Math.sqrt(expected) - bias);
    if (model.rateDoubt() > 0 && (surprise > STEP || Math.abs(bias) > MAX_BIAS)) {
      bias = 0;
      loosen(Math.max(error * error, STEP * variance));
      forgetValue();
    }
    correct(error, project(0, 1, t) + variance);
    return Math.min(STEP, surprise) + StrictMath.log(expected);
  }

  /** The same for the value, which is known modulo {@code period}. That may be infinite. */
  double observeValue(double t, double value, double variance, double period) {
    double error = Math.IEEEremainder(value - value(t), period);
    double predicted = project(1, t, t * t / 2);
    double surprise = error * error / (predicted + variance);
    double cost = Math.min(STEP, surprise) + StrictMath.log(predicted + variance);
    if (predicted > MAX_VARIANCE) {
      cost = UNKNOWN_COST;
      forgetValue();
    } else if (surprise > STEP) {
      loosen(model.rateDoubt() > 0 ? error * error / ((double) elapsed * elapsed) : 0);
      forgetValue();
    }
    correct(error, project(1, t, t * t / 2) + variance);
    state[0] = Math.IEEEremainder(state[0], period);
    elapsed = 0;
    return cost;
  }

  private void loosen(double rateVariance) {
    covariance[1][1] += rateVariance;
    covariance[2][2] +=
        Math.min(model.driftDoubt(), rateVariance / Math.max(1, (double) elapsed * elapsed));
  }

  private void forgetValue() {
    Arrays.fill(covariance[0], 0);
    covariance[1][0] = 0;
    covariance[2][0] = 0;
    covariance[0][0] = UNKNOWN;
  }

  /** The variance of this sum of the states, for which {@link #correct} is then ready. */
  private double project(double value, double rate, double drift) {
    row[0] = value;
    row[1] = rate;
    row[2] = drift;
    double variance = 0;
    for (int i = 0; i < 3; i++) {
      spread[i] = covariance[i][0] * value + covariance[i][1] * rate + covariance[i][2] * drift;
      variance += row[i] * spread[i];
    }
    return Math.max(0, variance);
  }

  private void correct(double error, double variance) {
    for (int i = 0; i < 3; i++) {
      state[i] += spread[i] * error / variance;
      for (int k = 0; k < 3; k++) {
        covariance[i][k] -= spread[i] * spread[k] / variance;
      }
    }
  }

  /** Takes this much out of the rate, from the start of the segment on. */
  void retune(double rate) {
    state[1] -= rate;
  }

  void beginTurn() {
    if (model.jumps()) {
      forgetValue();
    }
  }

  void advance() {
    elapsed++;
    state[0] = value(1);
    state[1] = rate(1);
    for (double[] line : covariance) {
      line[0] += line[1] + line[2] / 2;
      line[1] += line[2];
    }
    for (int k = 0; k < 3; k++) {
      covariance[0][k] += covariance[1][k] + covariance[2][k] / 2;
      covariance[1][k] += covariance[2][k];
    }
    // Rounding must not part the two halves.
    covariance[1][0] = covariance[0][1];
    covariance[2][0] = covariance[0][2];
    covariance[2][1] = covariance[1][2];
    covariance[0][0] += model.wander();
    covariance[1][1] += model.rateWander();
    covariance[2][2] += model.driftWander();
  }
}
