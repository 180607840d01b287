package backchannel.coding.matrixfile;

import backchannel.coding.BadInputException;
import backchannel.coding.TextFile;
import backchannel.coding.text.Names;
import backchannel.coding.text.TextInput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cursor over the words of a matrix file, which passes over comments and separators. It stands on
 * the next word to be read, and remembers what lay just before it. Reading a number allocates
 * nothing, since a file may hold thirty million.
 */
final class Tokens implements Source {
  private static final int LONGEST_WORD = 64;

  /** A cell such as #N/A or #DIV/0!. Taken for a comment, it would silently drop its row. */
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/[AD]\\b|NV\\b|[¡¿]?[\\p{Lu}/0]{3,12}[!?][,;\\t\"])");

  private final String name;
  private final String text;
  private final Matcher spreadsheetError;
  private int start;
  private int end;
  private int line;
  private int previousLine;
  private int depth;
  private int delimiters;
  private boolean afterRowMark;
  private boolean afterCommentLine;
  private boolean decimalCommas;

  Tokens(TextFile file) {
    this(file.name(), file.text(), 1);
  }

  /** For the part of a file that starts on that line. */
  Tokens(String name, String text, int firstLine) {
    this.name = name;
    this.text = text;
    line = firstLine;
    spreadsheetError = SPREADSHEET_ERROR.matcher(text);
    advance();
    previousLine = firstLine - 1;
  }

  /** Another cursor on the same word, with which to look ahead. */
  Tokens copy() {
    var copy = new Tokens(name, text, 1);
    copy.start = start;
    copy.end = end;
    copy.line = line;
    copy.previousLine = previousLine;
    copy.depth = depth;
    copy.delimiters = delimiters;
    copy.afterRowMark = afterRowMark;
    copy.afterCommentLine = afterCommentLine;
    copy.decimalCommas = decimalCommas;
    return copy;
  }

  @Override
  public String name() {
    return name;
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

  /** Whether a comment had a line to itself just before the word. */
  boolean afterCommentLine() {
    return afterCommentLine;
  }

  /** The commas, semicolons and tabs just before the word, on its line. */
  int delimiters() {
    return delimiters;
  }

  boolean inParentheses() {
    return text.startsWith("(", start - 1) && text.startsWith(")", end);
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
    return pattern.matcher(text).region(start, endOfLookAhead()).lookingAt();
  }

  /** Some of the text from this word on. */
  String ahead() {
    return text.substring(start, endOfLookAhead());
  }

  private int endOfLookAhead() {
    return Math.min(text.length(), start + 256);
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
    afterCommentLine = false;
    for (start = end; start < text.length(); start++) {
      char c = text.charAt(start);
      if (startsComment(start)) {
        afterCommentLine |= line != previousLine;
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

  /** Passes the word and the rest of its line, and returns how many words that was. */
  int skipLine() {
    int words = 0;
    for (int first = line; hasNext() && line == first; words++) {
      advance();
    }
    return words;
  }

  /** The lines from here on that have a word. */
  int linesLeft() {
    int lines = 0;
    for (Tokens ahead = copy(); ahead.hasNext(); ahead.skipLine()) {
      lines++;
    }
    return lines;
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
      if (c == TextInput.INVALID) {
        TextInput.requireValid(text.substring(start, end + 1), name, line);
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

  /** The word as a whole number, or else {@link Numerals#NOT_WHOLE}. */
  long value() {
    return Numerals.whole(text, start, end);
  }

  /** Reads a whole number in a range. {@code what} names it in a message. */
  int next(String what, int min, int max) {
    requireWord(what);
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
    requireOnLine(what);
    return next(what, min, max);
  }

  /** Reads any real number. */
  double nextReal(String what) {
    requireWord(what);
    try {
      double value = Numerals.real(text, start, end);
      advance();
      return value;
    } catch (NumberFormatException e) {
      throw error(what + " must be a number, not " + Names.quote(word()));
    }
  }

  private void requireWord(String what) {
    if (!hasNext()) {
      throw errorBehind("the file ends where " + what + " should follow");
    }
  }

  void requireOnLine(String what) {
    if (!continuesLine()) {
      throw errorBehind("the line ends where " + what + " should follow");
    }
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

  @Override
  public BadInputException errorBehind(String problem) {
    return errorAt(Math.max(1, previousLine), problem);
  }

  BadInputException errorAt(int line, String problem) {
    return new BadInputException(name + ", line " + line + ": " + problem + ".");
  }
}
