package backchannel.coding.ldpc;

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
  private final MatrixBuilder matrix;

  private MatrixMarketFormat(Tokens tokens, boolean symmetric) {
    this.tokens = tokens;
    this.symmetric = symmetric;
    rows = tokens.next("the number of rows", 1, MatrixBuilder.MAX_SIDE);
    columns = tokens.nextOnLine("the number of columns", 1, MatrixBuilder.MAX_SIDE);
    if (symmetric && rows != columns) {
      throw tokens.errorBehind("a symmetric matrix must be square");
    }
    matrix = new MatrixBuilder(tokens);
  }

  static boolean hasBanner(String text) {
    return BANNER.matcher(text).lookingAt();
  }

  /** To {@code tokens}, the banner is a comment. */
  static ParityMatrix read(String text, Tokens tokens) {
    Matcher banner = BANNER.matcher(text);
    Matcher kinds =
        KINDS.matcher(banner.lookingAt() ? banner.group(1).toLowerCase(Locale.ROOT) : "");
    if (!kinds.matches()) {
      throw tokens.errorInFile(
          "must have a Matrix Market banner that says matrix, then coordinate or array, then"
              + " pattern, integer or real, then general or symmetric");
    }
    var format = new MatrixMarketFormat(tokens, kinds.group(3).equals("symmetric"));
    if (kinds.group(1).equals("array")) {
      format.readArray();
    } else {
      format.readCoordinates(!kinds.group(2).equals("pattern"));
    }
    return format.matrix.build(format.rows, format.columns);
  }

  private void readArray() {
    tokens.endLine("the two sizes of an array");
    for (int column = 0; column < columns; column++) {
      for (int row = symmetric ? column : 0; row < rows; row++) {
        if (tokens.next("an entry", 0, 1) == 1) {
          add(row, column);
        }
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
      if (!hasValues || tokens.nextOnLine("a value", 0, 1) == 1) {
        add(row, column);
      }
      tokens.endLine("an entry");
    }
    tokens.endFile("the " + entries + " entries that the sizes announce");
  }

  private void add(int i, int j) {
    matrix.add(i, j);
    if (symmetric && i != j) {
      matrix.add(j, i);
    }
  }
}
