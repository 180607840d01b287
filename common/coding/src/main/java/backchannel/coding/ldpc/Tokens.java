package backchannel.coding.ldpc;

import backchannel.coding.BadInputException;
import backchannel.coding.TextFile;
import backchannel.coding.text.Names;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cursor over the words of a matrix file, which passes over comments and separators. It stands on
 * the next word to be read, and remembers what lay just before it. Reading a number allocates
 * nothing, since a file may hold thirty million.
 */
final class Tokens {
  /** The {@link #value} of a word that is not a whole number. */
  static final long NOT_WHOLE = Long.MIN_VALUE;

  private static final int LONGEST_WORD = 64;
  private static final int MAX_DIGITS = 18;

  /** The exponent is short, since a long one would take for ever to expand. */
  private static final Pattern DECIMAL = Pattern.compile("[-+]?[0-9.,]+([eE][-+]?[0-9]{1,3})?");

  /** A cell such as #N/A or #DIV/0!. Taken for a comment, it would silently drop its row. */
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/[AD]\\b|NV\\b|[¡¿]?[\\p{Lu}/0]{3,12}[!?][,;\\t\"])");

  private final String name;
  private final String text;
  private final Matcher spreadsheetError;
  private int start;
  private int end;
  private int line = 1;
  private int previousLine;
  private int depth;
  private int delimiters;
  private boolean afterRowMark;
  private boolean decimalCommas;

  Tokens(TextFile file) {
    name = file.name();
    text = file.text();
    spreadsheetError = SPREADSHEET_ERROR.matcher(text);
    advance();
    previousLine = 0;
  }

  boolean hasNext() {
    return start < text.length();
  }

  /** Whether there is a word, and it is on the line of the one before. */
  boolean continuesLine() {
    return hasNext() && line == previousLine;
  }

  int line() {
    return line;
  }

  /** The square brackets that are open. */
  int depth() {
    return depth;
  }

  /** Whether a semicolon or a closing bracket came just before the word. */
  boolean afterRowMark() {
    return afterRowMark;
  }

  /** The commas, semicolons and tabs just before the word, on its line. */
  int delimiters() {
    return delimiters;
  }

  int length() {
    return end - start;
  }

  char charAt(int index) {
    return text.charAt(start + index);
  }

  /** The word, cut short if it is very long. */
  String word() {
    return text.substring(start, Math.min(end, start + LONGEST_WORD));
  }

  /** Whether the text from the word on begins with a match. */
  boolean lookingAt(Pattern pattern) {
    return pattern.matcher(text).region(start, Math.min(text.length(), start + 256)).lookingAt();
  }

  /** From this word on, a comma after a digit is a decimal mark. */
  void useDecimalCommas() {
    decimalCommas = true;
    findEnd();
  }

  void advance() {
    previousLine = line;
    delimiters = 0;
    afterRowMark = false;
    for (start = end; start < text.length(); start++) {
      char c = text.charAt(start);
      if (startsComment(start)) {
        int lineEnd = text.indexOf('\n', start);
        start = (lineEnd < 0 ? text.length() : lineEnd) - 1;
      } else if (isSeparator(c)) {
        pass(c);
      } else {
        break;
      }
    }
    findEnd();
  }

  private void pass(char separator) {
    switch (separator) {
      case '\n' -> {
        line++;
        delimiters = 0;
      }
      case '[' -> depth++;
      case ']' -> depth--;
      case ',', ';', '\t' -> delimiters++;
      default -> {}
    }
    afterRowMark |= separator == ';' || separator == ']';
  }

  private void findEnd() {
    for (end = start; end < text.length(); end++) {
      char c = text.charAt(end);
      boolean decimalMark = decimalCommas && c == ',';
      if ((isSeparator(c) && !decimalMark) || startsComment(end)) {
        return;
      }
    }
  }

  private static boolean isSeparator(char c) {
    return c <= ' ' || c == ',' || c == ';' || c == '"' || c == '[' || c == ']' || c == '('
        || c == ')';
  }

  private boolean startsComment(int index) {
    char c = text.charAt(index);
    if (c == '#') {
      return !spreadsheetError.region(index, text.length()).lookingAt();
    }
    return c == '%' || (c == '/' && text.startsWith("//", index));
  }

  /** The word as a whole number, however it is spelt: 1, 1., 1.0 or 1.000e+00. */
  long value() {
    char sign = hasNext() ? text.charAt(start) : ' ';
    boolean negative = sign == '-' || sign == '−';
    int firstDigit = negative || sign == '+' ? start + 1 : start;
    int i = firstDigit;
    long value = 0;
    while (i < end && i - firstDigit < MAX_DIGITS && isDigit(text.charAt(i))) {
      value = 10 * value + (text.charAt(i++) - '0');
    }
    if (i > firstDigit && (i == end || addsNothing(i))) {
      return negative ? -value : value;
    }
    try {
      return length() <= LONGEST_WORD && DECIMAL.matcher(word()).matches()
          ? new BigDecimal(word().replace(',', '.')).longValueExact()
          : NOT_WHOLE;
    } catch (NumberFormatException | ArithmeticException e) {
      return NOT_WHOLE;
    }
  }

  /** Whether the rest of the word is a fraction of zeros, an exponent of zeros, or both. */
  private boolean addsNothing(int from) {
    int i = from;
    if (text.charAt(i) == '.' || text.charAt(i) == ',') {
      i = afterZeros(i + 1);
    }
    if (i + 2 < end && (text.charAt(i) | ' ') == 'e' && "+-".indexOf(text.charAt(i + 1)) >= 0) {
      i = afterZeros(i + 2);
    }
    return i == end;
  }

  private int afterZeros(int from) {
    int i = from;
    while (i < end && text.charAt(i) == '0') {
      i++;
    }
    return i;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Reads a whole number in a range. {@code what} names it in a message. */
  int next(String what, int min, int max) {
    if (!hasNext()) {
      throw errorBehind("the file ends where " + what + " should follow");
    }
    long value = value();
    if (value < min || value > max) {
      String range =
          max == min + 1 ? min + " or " + max : "a whole number from " + min + " to " + max;
      throw error(what + " must be " + range + ", not " + Names.quote(word()));
    }
    advance();
    return (int) value;
  }

  /** As {@link #next}, for a number that must be on the line of the one before. */
  int nextOnLine(String what, int min, int max) {
    if (!continuesLine()) {
      throw errorBehind("the line ends where " + what + " should follow");
    }
    return next(what, min, max);
  }

  /** Refuses any more words on the line of the last one read. */
  void endLine(String after) {
    if (continuesLine()) {
      throw unexpected(after);
    }
  }

  void endFile(String after) {
    if (hasNext()) {
      throw unexpected(after);
    }
  }

  private BadInputException unexpected(String after) {
    return error("nothing should follow " + after + ", but " + Names.quote(word()) + " does");
  }

  /** A fault in the word that is next. */
  BadInputException error(String problem) {
    return errorAt(line, problem);
  }

  /** A fault in what was last read. */
  BadInputException errorBehind(String problem) {
    return errorAt(Math.max(1, previousLine), problem);
  }

  BadInputException errorAt(int line, String problem) {
    return new BadInputException(name + ", line " + line + ": " + problem + ".");
  }

  /** A fault with no one line. {@code problem} follows the file's name as a predicate. */
  BadInputException errorInFile(String problem) {
    return new BadInputException(name + " " + problem + ".");
  }
}
