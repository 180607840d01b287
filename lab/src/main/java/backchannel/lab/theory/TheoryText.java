package backchannel.lab.theory;

import backchannel.coding.text.Numbers;
import backchannel.coding.theory.Decibels;
import java.util.Locale;

/** How the theory commands print numbers. */
final class TheoryText {
  private TheoryText() {}

  static String plain(double value) {
    if (!Double.isFinite(value)) {
      return "infinite";
    }
    if (value != 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7)) {
      return String.format(Locale.ROOT, "%.4e", value);
    }
    return Numbers.rounded(value);
  }

  static String withDb(double ratio) {
    return ratio > 0 && Double.isFinite(ratio)
        ? String.format(Locale.ROOT, "%s (%.2f dB)", plain(ratio), Decibels.toDb(ratio))
        : plain(ratio);
  }

  static void print(String name, String value) {
    System.out.printf(Locale.ROOT, "%-22s%s%n", name, value);
  }
}
