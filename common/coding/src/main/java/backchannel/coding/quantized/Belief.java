package backchannel.coding.quantized;

import backchannel.coding.theory.NormalTail;
import org.apache.commons.math3.util.FastMath;

/**
 * The posterior of a block's message: a Gaussian that is kept to the integers from 0 to 2^bits − 1.
 * Its centre is an integer and a fraction, so that 48 bits lose nothing to rounding.
 *
 * <p>Both ends must get the same bits from it. FastMath is plain Java, and so gives them on any
 * JDK.
 */
final class Belief {
  /** Odds of e to this power count as certainty. */
  static final double CERTAIN = 60;

  private static final double LEAST_VARIANCE = StrictMath.exp(-CERTAIN);

  /** A term this far below a sum, or an end of the range this many deviations off, is left out. */
  private static final double NEGLIGIBLE = 1e-7;

  private static final double NEGLIGIBLE_LOG = StrictMath.log(NEGLIGIBLE);
  private static final double FAR = 6;

  /** Up to this precision, a sum over the integers is an integral with a small correction. */
  private static final double WIDE = 0.25;

  /** So few messages are always summed. */
  private static final int FEW = 8;

  /** Over a range of fewer deviations the Gaussian is flat. */
  private static final double FLAT = 0.01;

  private final long last;

  /** The likeliest message. */
  private long nearest;

  // The Gaussian's centre and the posterior's mean, both less the likeliest message.
  private double centre;
  private double mean;

  private double precision;
  private double variance;

  Belief(int bits) {
    last = (1L << bits) - 1;
    reset();
  }

  static Belief[] many(int bits, int count) {
    Belief[] beliefs = new Belief[count];
    for (int i = 0; i < count; i++) {
      beliefs[i] = new Belief(bits);
    }
    return beliefs;
  }

  /** Makes all messages equally likely. */
  void reset() {
    nearest = last / 2;
    centre = 0.5;
    precision = 0;
    flatten();
  }

  void set(Belief other) {
    nearest = other.nearest;
    centre = other.centre;
    mean = other.mean;
    precision = other.precision;
    variance = other.variance;
  }

  long nearest() {
    return nearest;
  }

  /** The Gaussian's centre, less the likeliest message. */
  double centre() {
    return centre;
  }

  double precision() {
    return precision;
  }

  double variance() {
    return variance;
  }

  /** How far a message is above the mean. */
  double error(long message) {
    return (double) (message - nearest) - mean;
  }

  /** S = ln(1 + 1/v). */
  double surprise() {
    if (variance == LEAST_VARIANCE) {
      return CERTAIN;
    }
    double u = 1 / variance;
    return u < 1e-3 ? u * (1 - u * (1.0 / 2 - u * (1.0 / 3))) : FastMath.log(1 + u);
  }

  /** Whether the Gaussian is so far from a message that noise alone all but never puts it there. */
  boolean rulesOut(long message) {
    double distance = (double) (message - nearest) - centre;
    return !(precision * distance * distance / 2 < CERTAIN);
  }

  /** Takes a value that is {@code spacing} times the message's error, in noise of that variance. */
  void learn(double spacing, double heard, double noise) {
    double before = precision;
    precision += spacing * spacing / noise;
    if (!(precision > before && Double.isFinite(heard))) {
      precision = before;
      return;
    }
    centre += spacing * (spacing * (mean - centre) + heard) / (noise * precision);
    double move =
        Math.max((double) -nearest, Math.min((double) (last - nearest), Math.rint(centre)));
    nearest += (long) move;
    centre -= move;
    if (precision > 1) {
      sum();
      return;
    }
    double toEnd = Math.min(nearest + centre, (last - nearest) - centre) + 0.5;
    if (toEnd > 0 && toEnd * toEnd * precision > FAR * FAR) {
      mean = centre;
      variance = 1 / precision;
    } else if (precision > WIDE || last < FEW || -toEnd * precision > WIDE) {
      sum();
    } else {
      integrate();
    }
  }

  private void flatten() {
    mean = last / 2.0 - nearest;
    variance = last * (last + 2.0) / 12;
  }

  /** Finds the moments from the messages on both sides, whose weights take two exponentials. */
  private void sum() {
    boolean upwards = centre > 0;
    long nearRoom = upwards ? last - nearest : nearest;
    long farRoom = last - nearRoom;
    double nearLog = precision * (Math.abs(centre) - 0.5);
    double farLog = -precision * (Math.abs(centre) + 0.5);
    if ((nearRoom > 0 ? nearLog : farLog) < -CERTAIN) {
      mean = 0;
      variance = LEAST_VARIANCE;
      return;
    }
    double near = nearRoom > 0 ? FastMath.exp(nearLog) : 0;
    double far = nearRoom > 0 && farLog - nearLog < NEGLIGIBLE_LOG ? 0 : FastMath.exp(farLog);
    // From one message to the next, the ratio of their weights shrinks by this.
    double decay = nearRoom > 0 ? near * far : FastMath.exp(-precision);
    double least = NEGLIGIBLE * (near + far);
    double mass = 1;
    double first = 0;
    double second = 0;
    for (int side = 1; side >= -1; side -= 2) {
      double ratio = side > 0 ? near : far;
      long room = side > 0 ? nearRoom : farRoom;
      double weight = ratio;
      for (int k = 1; k <= room && weight > least; k++) {
        mass += weight;
        first += side * k * weight;
        second += k * k * weight;
        ratio *= decay;
        weight *= ratio;
      }
    }
    double shift = first / mass;
    mean = upwards ? shift : -shift;
    variance = Math.max(LEAST_VARIANCE, second / mass - shift * shift);
  }

  /** Finds them from a Gaussian that is cut off at both ends, with Euler and Maclaurin's term. */
  private void integrate() {
    double root = Math.sqrt(precision);
    if ((last + 1) * root < FLAT) {
      flatten();
      return;
    }
    // In deviations from the centre, and mirrored so that a is the nearer end.
    double below = (nearest + centre + 0.5) * root;
    double above = ((last - nearest) - centre + 0.5) * root;
    double a = -Math.min(below, above);
    double b = Math.max(below, above);
    // The densities at both ends, and the mass between, have a common scale that cannot underflow.
    double peak = Math.max(0, a);
    double atA = a > 0 ? 1 : FastMath.exp(-a * a / 2);
    double atB = b > peak + FAR ? 0 : FastMath.exp((peak - b) * (peak + b) / 2);
    double tailA = atA * NormalTail.millsRatio(Math.abs(a));
    double area = (a > 0 ? tailA : NormalTail.ROOT_TWO_PI - tailA) - atB * NormalTail.millsRatio(b);
    double term = precision / 24;
    double mass = area + term * (b * atB - a * atA);
    double first = atA - atB + term * ((1 - a * a) * atA - (1 - b * b) * atB);
    double second =
        area + a * atA - b * atB + term * ((2 - a * a) * a * atA - (2 - b * b) * b * atB);
    double pull = first / mass;
    double moved = centre + (below < above ? pull : -pull) / root;
    mean = Math.max((double) -nearest, Math.min((double) (last - nearest), moved));
    // Far beyond an end the difference cancels, and the tail is an exponential's.
    variance = (a > 5 * FAR && atB == 0 ? 1 / (a * a) : second / mass - pull * pull) / precision;
    variance = Math.max(WIDE, Math.min(last * (last + 2.0) / 12, variance));
  }

  /** The chance of a wrong decision after one more value with that spacing, in noise of 1. */
  double errorAfter(double spacing) {
    if (precision <= WIDE && last >= 2 * FEW) {
      return 2 * NormalTail.q(Math.sqrt(precision + spacing * spacing) / 2) * last / (last + 1);
    }
    int reach = precision > 16 ? 2 : precision > 1 ? 6 : 2 * FEW;
    long from = Math.max(-nearest, -reach);
    long to = Math.min(last - nearest, reach);
    double mass = 0;
    double wrong = 0;
    for (long k = from; k <= to; k++) {
      double weight = FastMath.exp(precision * k * (centre - k / 2.0));
      double lean = precision * (k - centre) / spacing;
      double margin = (spacing + precision / spacing) / 2;
      mass += weight;
      wrong += k > -nearest ? weight * NormalTail.q(margin - lean) : 0;
      wrong += k < last - nearest ? weight * NormalTail.q(margin + lean) : 0;
    }
    return wrong / mass;
  }
}
