package backchannel.experiment.result;

import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.Shannon;
import org.jspecify.annotations.Nullable;

/**
 * The bits of the frames that came out right, for each sample sent, at the Es/N0 that arrived.
 *
 * @param information what those bits prove that the channel carried, by Fano's inequality. A short
 *     frame can be guessed, so that is up to one bit less for each frame
 */
public record Goodput(double bitsPerSample, double esn0Db, double information) {
  public static Goodput of(
      double bitsPerSample, double esn0Db, double fer, double framesPerSample) {
    double doubt = entropyTerm(fer) + entropyTerm(1 - fer);
    return new Goodput(bitsPerSample, esn0Db, bitsPerSample - doubt * framesPerSample);
  }

  private static double entropyTerm(double probability) {
    return probability == 0 ? 0 : -probability * StrictMath.log(probability) / StrictMath.log(2);
  }

  public double capacity() {
    return Shannon.bitsPerSample(esn0Db);
  }

  /** Only luck with a few frames can do that, or a code that does not use the channel alone. */
  public boolean exceedsCapacity() {
    return information > capacity();
  }

  /** How much less SNR Shannon's limit needs for it; null if nothing got through, or too much. */
  public @Nullable Double gapDb() {
    return information > 0 && !exceedsCapacity()
        ? esn0Db - Decibels.toDb(information) - Shannon.ebn0Db(information)
        : null;
  }
}
