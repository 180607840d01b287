package backchannel.lab.paper;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/**
 * Something that the paper says, beside what we find.
 *
 * @param source where the paper says it
 */
record Claim(String source, String claim, String found, Verdict verdict) {
  /** How the claim fares. Each is decided from the numbers in {@code found}. */
  enum Verdict {
    HOLDS,
    PARTLY,
    FAILS,
    TIE,
    UNDECIDED;

    static Verdict of(boolean holds) {
      return holds ? HOLDS : FAILS;
    }

    static Verdict of(boolean inFull, boolean inPart) {
      return inFull ? HOLDS : inPart ? PARTLY : FAILS;
    }

    @JsonValue
    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
