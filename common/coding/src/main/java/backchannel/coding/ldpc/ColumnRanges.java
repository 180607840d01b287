package backchannel.coding.ldpc;

import backchannel.coding.BadInputException;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads columns as users list them, such as {@code 0-127, 300}. */
final class ColumnRanges {
  /** No leading zero, so that 1,024 is not taken for two columns. */
  private static final Pattern RANGE = Pattern.compile("(0|[1-9]\\d{0,8})(?:-(0|[1-9]\\d{0,8}))?");

  private ColumnRanges() {}

  static BitSet read(Key<List<String>> key, Settings settings, int columns) {
    String typed = Numbers.plainMinus(String.join(" ", settings.get(key)));
    BitSet listed = new BitSet();
    for (String word : typed.replaceAll("(?<=\\d) ?- ", "-").split("[ ,;]+", -1)) {
      if (word.isEmpty()) {
        continue;
      }
      Matcher range = RANGE.matcher(word);
      if (!range.matches()) {
        throw refusal(key, "must list columns as in 0-127, 300", word);
      }
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first > last) {
        throw refusal(key, "must give the lower end of a range first", word);
      }
      if (last >= columns) {
        throw refusal(key, "must list columns from 0 to " + (columns - 1), word);
      }
      listed.set(first, last + 1);
    }
    return listed;
  }

  private static BadInputException refusal(Key<?> key, String rule, String word) {
    return new BadInputException(
        "outer." + key.name() + " " + rule + ", not " + Names.quote(word) + ".");
  }
}
