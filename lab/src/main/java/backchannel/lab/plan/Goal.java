package backchannel.lab.plan;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a link must do.
 *
 * @param sigma2 the feedback noise over the forward noise
 * @param fer the highest frame error rate
 * @param frameBits the most information bits in a frame; if null, the codes of any size get {@link
 *     #USUAL_FRAME_BITS}, and the others keep their own
 */
public record Goal(
    double bitsPerSample,
    double sigma2,
    double fer,
    int maxRounds,
    @Nullable Integer frameBits,
    Scheme scheme) {
  /** The inner schemes to choose among. */
  public enum Scheme {
    CHANCE_LOVE,
    QUANTIZED_SK,
    POSTERIOR,
    ANY;

    @JsonValue
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    boolean allows(String name) {
      return this == ANY || label().equals(name);
    }
  }

  private static final int MOST_LINEAR_ROUNDS = 64;

  /** The frame of the default code. */
  static final int USUAL_FRAME_BITS = 1920;

  /** The goal for the links with a modulation, of which the open-loop one is always wanted. */
  Goal linear() {
    int most =
        scheme.allows(Scheme.CHANCE_LOVE.label()) ? Math.min(maxRounds, MOST_LINEAR_ROUNDS) : 1;
    return new Goal(bitsPerSample, sigma2, fer, most, frameBits, scheme);
  }

  /** The most rounds that leave enough of a modulation's information bits; 0 if one does not. */
  int roundsAllowed(double infoBitsPerSymbol) {
    return (int) Math.min(maxRounds, infoBitsPerSymbol / bitsPerSample * (1 + 1e-12));
  }
}
