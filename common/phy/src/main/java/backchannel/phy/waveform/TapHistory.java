package backchannel.phy.waveform;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Recent measurements of fading taps, and the Wiener interpolation between them. Each tap is a
 * process of its own, with a Gaussian Doppler spectrum whose width is the one under which the
 * strongest taps were lately likeliest. Time is in ticks from the middle of the current preamble.
 */
final class TapHistory {
  static final int TICKS = 8;

  /** How long a preamble is kept, and how long the noisier mean of some lone pilots. */
  private static final int PREAMBLE_TICKS = 6 * TICKS;

  private static final int PILOT_TICKS = TICKS;
  private static final int CAPACITY = (PREAMBLE_TICKS + PILOT_TICKS) / TICKS + 1 + TICKS;

  private static final int SPEEDS = 19;

  /** The greatest Doppler shifts that it tries, in radians a segment. */
  private static final double[] RADIANS =
      DoubleStream.iterate(0.008, radians -> 1.5 * radians).limit(SPEEDS).toArray();

  private static final int SCORE_SEGMENTS = 32;

  /** In nats. One sudden step must not count against a speed for long. */
  private static final double WORST_SCORE = 20;

  /** No measurement is trusted beyond this share of the tap's power, which keeps the digits. */
  private static final double MIN_VARIANCE = 1e-7;

  /** What is known of every tap at one time. */
  static final class Measurement {
    int tick;
    final double[] re;
    final double[] im;
    final double[] variances;

    Measurement(int taps) {
      re = new double[taps];
      im = new double[taps];
      variances = new double[taps];
    }
  }

  private final Measurement[] kept = new Measurement[CAPACITY];
  private int count;

  /** By speed and by ticks apart. */
  private final double[][] correlations = new double[SPEEDS][PREAMBLE_TICKS + TICKS + 1];

  private final double[] scores = new double[SPEEDS];
  private final double[] costs = new double[SPEEDS];
  private int scored;
  private int speed = SPEEDS / 2;

  // The Cholesky factor of the measurements' covariance, and what is whitened by it.
  private final double[][] factor = new double[CAPACITY][CAPACITY];
  private final double[] inverseDiagonal = new double[CAPACITY];
  private final double[] whiteRe = new double[CAPACITY];
  private final double[] whiteIm = new double[CAPACITY];
  private final double[] column = new double[CAPACITY];

  TapHistory(int taps) {
    Arrays.setAll(kept, i -> new Measurement(taps));
    for (int i = 0; i < SPEEDS; i++) {
      for (int ticks = 0; ticks < correlations[i].length; ticks++) {
        double radians = RADIANS[i] * ticks / TICKS;
        correlations[i][ticks] = StrictMath.exp(-radians * radians / 4);
      }
    }
  }

  /** The greatest Doppler shift, in radians a segment. */
  double doppler() {
    return RADIANS[speed];
  }

  boolean has(int tick) {
    for (int i = 0; i < count; i++) {
      if (kept[i].tick == tick) {
        return true;
      }
    }
    return false;
  }

  /** Returns a measurement to fill in. Preambles are at whole segments. */
  Measurement add(int tick) {
    kept[count].tick = tick;
    return kept[count++];
  }

  void clear() {
    count = 0;
  }

  /** Moves on a segment. */
  void advance() {
    for (int i = count - 1; i >= 0; i--) {
      Measurement measurement = kept[i];
      measurement.tick -= TICKS;
      if (-measurement.tick > (measurement.tick % TICKS == 0 ? PREAMBLE_TICKS : PILOT_TICKS)) {
        kept[i] = kept[--count];
        kept[count] = measurement;
      }
    }
  }

  /** Turns the past as if the oscillator had always run faster by so many radians a segment. */
  void retune(double radians) {
    for (int i = 0; i < count; i++) {
      Measurement past = kept[i];
      double cos = StrictMath.cos(-radians * past.tick / TICKS);
      double sin = StrictMath.sin(-radians * past.tick / TICKS);
      for (int tap = 0; tap < past.re.length; tap++) {
        double re = past.re[tap];
        past.re[tap] = re * cos - past.im[tap] * sin;
        past.im[tap] = re * sin + past.im[tap] * cos;
      }
    }
  }

  /** Counts the evidence of a tap with that mean power on each speed. */
  void weigh(int tap, double power) {
    for (int i = 0; i < SPEEDS; i++) {
      whiten(tap, power, correlations[i]);
      double determinant = 1;
      for (int k = 0; k < count; k++) {
        costs[i] += (whiteRe[k] * whiteRe[k] + whiteIm[k] * whiteIm[k]) / power;
        determinant *= factor[k][k];
      }
      costs[i] += 2 * StrictMath.log(determinant);
    }
  }

  /** Chooses the speed, with the evidence since the last call. */
  void chooseSpeed() {
    double least = Double.POSITIVE_INFINITY;
    for (double cost : costs) {
      least = Math.min(least, cost);
    }
    scored = Math.min(SCORE_SEGMENTS, scored + 1);
    for (int i = 0; i < SPEEDS && Double.isFinite(least); i++) {
      scores[i] += (Math.min(WORST_SCORE, costs[i] - least) - scores[i]) / scored;
    }
    for (int i = 0; i < SPEEDS; i++) {
      speed = scores[i] < scores[speed] ? i : speed;
    }
    Arrays.fill(costs, 0);
  }

  /** Writes a tap of that mean power, and the variance of its error, for each tick of a segment. */
  void interpolate(int tap, double power, Measurement[] ticks) {
    double[] correlation = correlations[speed];
    int used = power > 0 ? count : 0;
    if (used > 0) {
      whiten(tap, power, correlation);
    }
    for (int tick = 0; tick <= TICKS; tick++) {
      double re = 0;
      double im = 0;
      double left = 1;
      for (int i = 0; i < used; i++) {
        double sum = correlation[Math.abs(kept[i].tick - tick)];
        for (int k = 0; k < i; k++) {
          sum -= factor[i][k] * column[k];
        }
        column[i] = sum * inverseDiagonal[i];
        re += column[i] * whiteRe[i];
        im += column[i] * whiteIm[i];
        left -= column[i] * column[i];
      }
      ticks[tick].re[tap] = re;
      ticks[tick].im[tap] = im;
      ticks[tick].variances[tap] = power * Math.max(0, left);
    }
  }

  private void whiten(int tap, double power, double[] correlation) {
    for (int i = 0; i < count; i++) {
      double[] row = factor[i];
      double re = kept[i].re[tap];
      double im = kept[i].im[tap];
      double diagonal = 1 + Math.max(MIN_VARIANCE, kept[i].variances[tap] / power);
      for (int j = 0; j < i; j++) {
        double sum = correlation[Math.abs(kept[i].tick - kept[j].tick)];
        for (int k = 0; k < j; k++) {
          sum -= row[k] * factor[j][k];
        }
        row[j] = sum * inverseDiagonal[j];
        diagonal -= row[j] * row[j];
        re -= row[j] * whiteRe[j];
        im -= row[j] * whiteIm[j];
      }
      row[i] = Math.sqrt(Math.max(MIN_VARIANCE, diagonal));
      inverseDiagonal[i] = 1 / row[i];
      whiteRe[i] = re * inverseDiagonal[i];
      whiteIm[i] = im * inverseDiagonal[i];
    }
  }
}
