package backchannel.coding.convolutional;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import java.util.List;
import java.util.stream.IntStream;

/** Which of the encoder's bits are sent: a pattern that repeats over them, through the tail too. */
final class Puncturing {
  private static final int MAX_LENGTH = 256;

  private final String pattern;

  private Puncturing(String pattern) {
    this.pattern = pattern;
  }

  /** An empty pattern sends every bit. */
  static Puncturing parse(List<String> texts) {
    for (String text : texts) {
      if (!text.strip().matches("[01]++")) {
        throw new BadInputException(
            "The key 'puncture' has "
                + Names.quote(text)
                + ", but it needs 1 for each bit that is sent and 0 for each that is not, such as"
                + " [1, 1, 1, 0, 0, 1].");
      }
    }
    String pattern = String.join("", texts.stream().map(String::strip).toList());
    if (pattern.length() > MAX_LENGTH) {
      throw new BadInputException(
          "The key 'puncture' has " + pattern.length() + " bits; the limit is " + MAX_LENGTH + ".");
    }
    return new Puncturing(pattern.isEmpty() ? "1" : pattern);
  }

  private boolean sends(int place) {
    return pattern.charAt(place % pattern.length()) == '1';
  }

  /** The places that are sent, of so many bits from the encoder. */
  int[] sent(int bits) {
    return IntStream.range(0, bits).filter(this::sends).toArray();
  }

  /** The code's rate without its tail. */
  double rate(Generators generators) {
    return (double) pattern.length() / (generators.count() * sent(pattern.length()).length);
  }

  /**
   * Whether the encoder can go round a loop, other than rest in state 0, while it sends only zeros.
   * Nodes that lead nowhere in silence are struck out until none is left, or only loops are.
   */
  boolean isCatastrophic(Generators generators) {
    int[] parities = generators.parities();
    int states = parities.length / 2;
    int steps = pattern.length();
    boolean[][] dead = new boolean[steps][states];
    boolean changed = true;
    while (changed) {
      changed = false;
      // The encoder can wait in state 0 for any step of the pattern.
      boolean restIsDead = IntStream.range(0, steps).allMatch(step -> dead[step][0]);
      for (int step = steps - 1; step >= 0; step--) {
        int heard = sentAt(step, generators.count());
        for (int state = 0; state < states; state++) {
          boolean leadsOn = false;
          for (int register = state; register < parities.length; register += states) {
            int next = register >> 1;
            leadsOn |=
                register != 0
                    && (parities[register] & heard) == 0
                    && !(next == 0 ? restIsDead : dead[(step + 1) % steps][next]);
          }
          changed |= !leadsOn && !dead[step][state];
          dead[step][state] |= !leadsOn;
        }
      }
    }
    return IntStream.range(0, steps * states).anyMatch(i -> !dead[i / states][i % states]);
  }

  /** Bit i says whether this step sends the bit of polynomial i. */
  private int sentAt(int step, int outputs) {
    return IntStream.range(0, outputs)
        .filter(i -> sends(step * outputs + i))
        .map(i -> 1 << i)
        .sum();
  }
}
