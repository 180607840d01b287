package backchannel.coding.matrixfile;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import java.util.regex.Pattern;

/**
 * Rows of bits or of shifts: a table saved by MATLAB, NumPy, pandas, R or a spreadsheet, or an
 * array in brackets.
 */
final class DenseFormat {
  /** Excel's hint {@code sep=;}, or the start of an assignment such as {@code H = np.array([}. */
  private static final Pattern PREFIX =
      Pattern.compile("(?i:sep)=|[A-Za-z_][\\w.]* *=|=|[A-Za-z_][\\w.]*\\(\\s*\\[");

  private static final int MAX_PREFIX_WORDS = 4;
  private static final int MAX_HEADING_LINES = 10;

  /** Two cells such as 1,0 that something other than a bare comma keeps apart. */
  private static final Pattern DECIMAL_COMMAS =
      Pattern.compile("[0-9],[0-9]+([eE][-+]?[0-9]+)?(\",\"|[\"; \\t]+)[0-9],[0-9]");

  /** The start of headings that number the columns. */
  private static final Pattern COUNTING =
      Pattern.compile("(0[\",; \\t]+)?1[\",; \\t]+2[\",; \\t]+3");

  /** MATLAB's way to wrap a line. */
  private static final Pattern CONTINUATION = Pattern.compile("\\.\\.\\.[ \\t]*\\n");

  /** A missing value is a fault in the first row, not a heading. */
  private static final Pattern MISSING = Pattern.compile("(?i)(nan|n/?a|inf|null|none)\\b");

  /** What NumPy prints after an array. */
  private static final Pattern SUFFIX = Pattern.compile("dtype *=[ \\w.']+\\)\\s*$");

  private final Tokens tokens;
  private final Table table;

  /** The square brackets around each entry: 1 in MATLAB, 2 in Python, and 0 in a table. */
  private int depth;

  /** The empty cells, or tabs, at the left of each row of a table. */
  private int indent;

  private boolean hasRowLabels;
  private int rows;
  private int columns;

  private DenseFormat(Tokens tokens, Table table) {
    this.tokens = tokens;
    this.table = table;
  }

  static MatrixFile read(Tokens tokens, Table table) {
    return new DenseFormat(tokens, table).read();
  }

  private MatrixFile read() {
    for (int i = 0; i < MAX_PREFIX_WORDS && tokens.depth() == 0 && tokens.lookingAt(PREFIX); i++) {
      tokens.advance();
    }
    depth = tokens.depth();
    for (int i = 0; i < MAX_HEADING_LINES && depth == 0 && atHeadings(); i++) {
      skipHeadings();
      depth = tokens.depth();
    }
    RowGaps gaps = new RowGaps(tokens);
    while (tokens.hasNext() && tokens.depth() == depth) {
      if (depth == 0) {
        gaps.noteRow();
      }
      readRow();
    }
    if (tokens.depth() != 0) {
      throw tokens.errorBehind("the brackets do not match");
    }
    if (rows == 0) {
      throw notAMatrix();
    }
    if (!tokens.lookingAt(SUFFIX)) {
      tokens.endFile("the closing bracket");
    }
    MatrixFile matrix = table.build(rows, columns);
    return gaps.warning().map(matrix::withWarning).orElse(matrix);
  }

  private boolean atHeadings() {
    if (!tokens.hasNext()) {
      return false;
    }
    boolean isName = Character.isLetter(tokens.charAt(0)) && !atEntry();
    if (isName) {
      return !tokens.lookingAt(MISSING);
    }
    // Shifts may count up too, so over those only an empty corner marks headings.
    return tokens.lookingAt(COUNTING) && (table.holdsBits() || atEmptyCorner());
  }

  private boolean atEmptyCorner() {
    Tokens ahead = tokens.copy();
    ahead.skipLine();
    return ahead.delimiters() < tokens.delimiters();
  }

  /** Passes a title or the columns' headings. An empty corner means that the rows have labels. */
  private void skipHeadings() {
    int corner = tokens.delimiters();
    boolean counting = !table.holdsBits() && tokens.lookingAt(COUNTING);
    BadInputException damagedRow = notAnEntry();
    int words = 0;
    int entries = 0;
    do {
      entries += atEntry() ? 1 : 0;
      tokens.advance();
      MatrixBuilder.requireSize(tokens, 0, ++words);
    } while (tokens.continuesLine());
    if (!counting && 2 * entries > words) {
      throw damagedRow;
    }
    hasRowLabels = tokens.delimiters() < corner;
  }

  private void readRow() {
    int line = tokens.line();
    if (rows == 0) {
      indent = tokens.delimiters();
    } else if (depth == 0 && tokens.delimiters() != indent) {
      throw emptyCell();
    }
    if (hasRowLabels) {
      tokens.advance();
    }
    if (rows == 0 && depth == 0 && tokens.lookingAt(DECIMAL_COMMAS)) {
      tokens.useDecimalCommas();
    }
    int count = table.holdsBits() && isPacked() ? readPacked() : readCells();
    if (rows == 0) {
      columns = count;
    }
    if (count != columns) {
      throw tokens.errorAt(
          line,
          "this row has "
              + count
              + (count == 1 ? " entry" : " entries")
              + ", but the first row has "
              + columns
              + (table.holdsBits()
                  ? ""
                  : "; outer.lifting is for a table of shifts with no header"));
    }
    MatrixBuilder.requireSize(tokens, ++rows, columns);
  }

  /** Whether the word is a whole row, such as 0110. */
  private boolean isPacked() {
    for (int i = 0; i < tokens.length(); i++) {
      if (tokens.charAt(i) != '0' && tokens.charAt(i) != '1') {
        return false;
      }
    }
    return tokens.length() > 1;
  }

  private int readPacked() {
    int count = tokens.length();
    for (int column = 0; column < count; column++) {
      table.put(rows, column, tokens.charAt(column) - '0');
    }
    tokens.advance();
    if (continuesRow()) {
      throw tokens.errorBehind(
          "an entry must be 0 or 1, unless it is a whole row such as 0110; "
              + Table.KEYS_FOR_BARE_TABLES);
    }
    return count;
  }

  private int readCells() {
    int count = 0;
    do {
      if (count > 0 && tokens.continuesLine() && tokens.delimiters() > 1) {
        throw emptyCell();
      }
      if (!table.holdsBits() && tokens.inParentheses()) {
        throw tokens.error("a spreadsheet writes -1 as (1), so a shift may not be in parentheses");
      }
      long entry = entry();
      if (!table.allows((double) entry)) {
        throw rows == 0 && count == 0 && entry == Numerals.NOT_WHOLE ? notAMatrix() : notAnEntry();
      }
      table.put(rows, count, (int) entry);
      tokens.advance();
      MatrixBuilder.requireSize(tokens, rows, ++count);
    } while (continuesRow());
    return count;
  }

  private boolean continuesRow() {
    if (depth == 1 && tokens.length() == 3 && tokens.lookingAt(CONTINUATION)) {
      boolean ended = tokens.afterRowMark();
      tokens.advance();
      return !ended && !tokens.afterRowMark();
    }
    if (depth == 0) {
      return tokens.continuesLine();
    }
    // Python wraps a long row, but in MATLAB a line break ends it.
    return !tokens.afterRowMark() && (depth > 1 ? tokens.hasNext() : tokens.continuesLine());
  }

  /** The word as a whole number. Wi-Fi's tables have a dash for a zero block. */
  private long entry() {
    if (tokens.hasNext() && Character.isLetter(tokens.charAt(0))) {
      String word = tokens.word();
      return word.equalsIgnoreCase("true")
          ? 1
          : word.equalsIgnoreCase("false") ? 0 : Numerals.NOT_WHOLE;
    }
    return tokens.length() == 1 && "-−–—".indexOf(tokens.charAt(0)) >= 0 ? -1 : tokens.value();
  }

  private boolean atEntry() {
    return table.allows((double) entry());
  }

  private BadInputException notAnEntry() {
    return tokens.error(table.objection((double) entry(), Names.quote(tokens.word())));
  }

  private BadInputException emptyCell() {
    return tokens.error(
        "a cell is empty, but each must hold " + (table.holdsBits() ? "0 or 1" : "a shift, or -1"));
  }

  private BadInputException notAMatrix() {
    String formats =
        table.holdsBits()
            ? "an alist, a qc file, Matrix Market, or rows of 0 and 1"
            : "a table of shifts";
    return tokens.hasNext()
        ? tokens.error(Names.quote(tokens.word()) + " does not belong in " + formats)
        : tokens.errorInFile("is not " + formats);
  }
}
