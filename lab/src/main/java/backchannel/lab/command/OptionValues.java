package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import backchannel.coding.theory.Decibels;
import java.util.Locale;

/** Reads what the user typed after an option. */
final class OptionValues {
  private static final int MOST_THREADS = 1024;

  private OptionValues() {}

  static double number(String option, String text, Unit unit) {
    try {
      return Numbers.parse(text, unit).doubleValue();
    } catch (NumberFormatException e) {
      throw new BadInputException(option + " " + e.getMessage() + ".", e);
    }
  }

  /** A ratio of powers: linear, or as in 3dB. */
  static double ratio(String option, String text) {
    return text.strip().toLowerCase(Locale.ROOT).endsWith("db")
        ? Decibels.fromDb(number(option, text, Unit.DECIBELS))
        : number(option, text, Unit.NONE);
  }

  static void checkThreads(int threads) {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new BadInputException(
          "--threads must be from 1 to " + MOST_THREADS + ", not " + threads + ".");
    }
  }
}
