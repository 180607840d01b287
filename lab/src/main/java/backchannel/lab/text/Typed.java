package backchannel.lab.text;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import backchannel.coding.theory.Decibels;
import java.util.Locale;

/** Reads what the user typed after an option. */
public final class Typed {
  private Typed() {}

  public static double number(String option, String text, Unit unit) {
    try {
      return Numbers.parse(text, unit).doubleValue();
    } catch (NumberFormatException e) {
      throw new BadInputException(option + " " + e.getMessage() + ".", e);
    }
  }

  /** A ratio of powers: linear, or as in 3dB. */
  public static double ratio(String option, String text) {
    return text.strip().toLowerCase(Locale.ROOT).endsWith("db")
        ? Decibels.fromDb(number(option, text, Unit.DECIBELS))
        : number(option, text, Unit.NONE);
  }
}
