package backchannel.coding.matrixfile;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** NIST's Matrix Market, sparse or dense. The rows are the checks. */
final class MatrixMarketFormat {
  private static final Pattern BANNER =
      Pattern.compile("[\\s\"]*+%++ *+MatrixMarket\\b([^\\n]{0,200})", Pattern.CASE_INSENSITIVE);
  private static final Pattern KINDS =
      Pattern.compile(
          "\\W+matrix\\W+(coordinate|array)\\W+(pattern|real|double|(?:unsigned-)?integer)"
              + "\\W+(general|symmetric)\\W*");

  private final Tokens tokens;
  private final boolean symmetric;
  private final int rows;
  private final int columns;
  private final Table table;

  private MatrixMarketFormat(Tokens tokens, Table table, boolean symmetric) {
    this.tokens = tokens;
    this.table = table;
    this.symmetric = symmetric;
    rows = tokens.next("the number of rows", 1, MatrixBuilder.MAX_SIDE);
    columns = tokens.nextOnLine("the number of columns", 1, MatrixBuilder.MAX_SIDE);
    if (symmetric && rows != columns) {
      throw tokens.errorBehind("a symmetric matrix must be square");
    }
  }

  static boolean hasBanner(String text) {
    return BANNER.matcher(text).lookingAt();
  }

  /** To {@code tokens}, the banner is a comment. */
  static MatrixFile read(String text, Tokens tokens, Table table) {
    Matcher banner = BANNER.matcher(text);
    Matcher kinds =
        KINDS.matcher(banner.lookingAt() ? banner.group(1).toLowerCase(Locale.ROOT) : "");
    if (!kinds.matches()) {
      throw tokens.errorInFile(
          "must have a Matrix Market banner that says matrix, then coordinate or array, then"
              + " pattern, integer or real, then general or symmetric");
    }
    var format = new MatrixMarketFormat(tokens, table, kinds.group(3).equals("symmetric"));
    if (kinds.group(1).equals("array")) {
      format.readArray();
    } else if (table.holdsBits()) {
      format.readCoordinates(!kinds.group(2).equals("pattern"));
    } else {
      throw tokens.errorInFile(ShiftTable.IS_SPARSE);
    }
    return table.build(format.rows, format.columns);
  }

  private void readArray() {
    tokens.endLine("the two sizes of an array");
    for (int column = 0; column < columns; column++) {
      for (int row = symmetric ? column : 0; row < rows; row++) {
        put(row, column, tokens.next("an entry", table.least(), table.greatest()));
      }
    }
    tokens.endFile("the last entry of the " + rows + " by " + columns + " array");
  }

  private void readCoordinates(boolean hasValues) {
    int entries = tokens.nextOnLine("the number of entries", 0, MatrixBuilder.MAX_COUNT);
    tokens.endLine("the three sizes");
    for (int i = 0; i < entries; i++) {
      int row = tokens.next("a row index", 1, rows) - 1;
      int column = tokens.nextOnLine("a column index", 1, columns) - 1;
      put(row, column, hasValues ? tokens.nextOnLine("a value", 0, 1) : 1);
      tokens.endLine("an entry");
    }
    tokens.endFile("the " + entries + " entries that the sizes announce");
  }

  private void put(int i, int j, int entry) {
    table.put(i, j, entry);
    if (symmetric && i != j) {
      table.put(j, i, entry);
    }
  }
}
