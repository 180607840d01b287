package backchannel.lab.theory;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.Settings;
import backchannel.coding.quantized.RoundingProvider;
import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.RoundingScheme;
import backchannel.coding.theory.Shannon;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.Function;

/**
 * Finds the least SNR at which a scheme whose receiver rounds predicts a frame error rate. There is
 * none if slips alone exceed that rate.
 *
 * @param keys those of the scheme
 */
public record SnrSearch(
    RoundingProvider<?> scheme, Settings keys, int frameBits, double sigma2, double fer) {
  private static final double LEAST_RHO_DB = -40;
  private static final double GREATEST_RHO_DB = 90;

  /** The first Eb/N0 to try is so many hundredths of a dB above Shannon's limit. */
  private static final int USUAL_GAP = 48;

  /** The design at that SNR. */
  public Optional<QuantizedDesign> design() {
    OptionalDouble ebn0Db = roughEbn0Db();
    if (ebn0Db.isPresent() && scheme.simulates()) {
      ebn0Db =
          leastHundredth(
              enough(channel -> scheme.design(keys, RoundingProvider.USUAL_BLOCKS, channel)),
              Math.round(100 * ebn0Db.getAsDouble()),
              1);
    }
    return ebn0Db.stream()
        .mapToObj(db -> QuantizedDesign.at(scheme, keys, frameBits, channel(db)))
        .findFirst();
  }

  /** By the scheme's sketches. Where those are a formula, it is exact. */
  public OptionalDouble roughEbn0Db() {
    DoublePredicate enough =
        enough(channel -> scheme.sketch(keys, RoundingProvider.USUAL_BLOCKS, channel));
    if (scheme.simulates()) {
      long shannon = Math.round(100 * Shannon.ebn0Db(bitsPerSample()));
      return leastHundredth(enough, shannon + USUAL_GAP, USUAL_GAP / 3);
    }
    return enough.test(ebn0Db(GREATEST_RHO_DB))
        ? OptionalDouble.of(
            Bisection.solve(enough, ebn0Db(LEAST_RHO_DB), ebn0Db(GREATEST_RHO_DB), 1e-5))
        : OptionalDouble.empty();
  }

  /** Each try is a simulation, so it strides away from a guess, and only then bisects. */
  private OptionalDouble leastHundredth(DoublePredicate enough, long guess, int firstStride) {
    boolean downwards = enough.test(guess / 100.0);
    long end = Math.round(100 * ebn0Db(downwards ? LEAST_RHO_DB : GREATEST_RHO_DB));
    long near = guess;
    long far = guess;
    for (long stride = firstStride; near == far; stride *= 2) {
      if (downwards ? near <= end : near >= end) {
        return downwards ? OptionalDouble.of(near / 100.0) : OptionalDouble.empty();
      }
      far = downwards ? Math.max(end, near - stride) : Math.min(end, near + stride);
      near = enough.test(far / 100.0) == downwards ? far : near;
    }
    while (Math.abs(far - near) > 1) {
      long middle = (near + far) / 2;
      if (enough.test(middle / 100.0) == downwards) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return OptionalDouble.of(Math.max(near, far) / 100.0);
  }

  private DoublePredicate enough(Function<ChannelQuality, RoundingScheme> design) {
    return db -> fer(design.apply(channel(db)), frameBits, channel(db)) <= fer;
  }

  private ChannelQuality channel(double ebn0Db) {
    return new ChannelQuality(Decibels.fromDb(ebn0Db + Decibels.toDb(bitsPerSample())), sigma2);
  }

  private double ebn0Db(double rhoDb) {
    return rhoDb - Decibels.toDb(bitsPerSample());
  }

  private double bitsPerSample() {
    FeedbackCode code = scheme.create(keys, new ChannelQuality(1, sigma2));
    return bitsPerSample(code.bits(), code.widths().size(), frameBits);
  }

  /** The bits that fill a frame's last block are paid for. */
  static double bitsPerSample(int bits, int rounds, int frameBits) {
    return 2.0 * frameBits / ((double) blocks(bits, frameBits) * rounds);
  }

  static double fer(RoundingScheme code, int frameBits, ChannelQuality channel) {
    return code.errorRate(channel, blocks(code.bits(), frameBits));
  }

  private static int blocks(int bits, int frameBits) {
    return (frameBits - 1) / bits + 1;
  }
}
