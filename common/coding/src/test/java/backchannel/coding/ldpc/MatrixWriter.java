package backchannel.coding.ldpc;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The ways in which other tools save a matrix. */
enum MatrixWriter {
  ALIST,
  ALIST_PADDED,
  ALIST_ROWS_FIRST,
  ALIST_NO_WEIGHTS,
  REDUCED_ALIST,
  OCTAVE,
  OCTAVE_INTEGERS,
  OCTAVE_SPARSE,
  QC,
  MARKET_PATTERN,
  MARKET_REAL,
  MARKET_ARRAY,
  SPACES,
  PACKED,
  CSV,
  CSV_DECIMAL_COMMAS,
  SPREADSHEET_BOOLEANS,
  PANDAS,
  R,
  MATLAB_ASCII,
  MATLAB_LITERAL,
  NUMPY_SAVETXT,
  NUMPY_REPR;

  String write(ParityMatrix h) {
    String size = h.rows() + " " + h.columns();
    return switch (this) {
      case ALIST -> alist(h.transposed(), h, false);
      case ALIST_PADDED -> "# a comment\n" + alist(h.transposed(), h, true);
      case ALIST_ROWS_FIRST -> alist(h, h.transposed(), true);
      case ALIST_NO_WEIGHTS -> reducedAlist(h) + "\n" + lists(h, true);
      case REDUCED_ALIST -> reducedAlist(h);
      case OCTAVE -> octave("matrix") + octaveSize(h) + table(h, " 0", " 1", "", "\n");
      case OCTAVE_INTEGERS ->
          octave("uint8 matrix")
              + "\n# ndims: 2\n "
              + size
              + "\n"
              + table(h.transposed(), "0", "1", "\n", "\n");
      case OCTAVE_SPARSE ->
          octave("sparse matrix")
              + "\n# nnz: "
              + h.ones()
              + octaveSize(h)
              + entries(h, " 1\n").split("\n", 2)[1];
      case QC -> h.columns() + " " + h.rows() + " 1\n\n" + table(h, "-1", "0", " ", "\n");
      case MARKET_PATTERN -> market("coordinate pattern") + size + entries(h, "\n");
      case MARKET_REAL -> market("coordinate real") + size + entries(h, " 1.000e+00\n");
      case MARKET_ARRAY ->
          market("array integer") + size + "\n" + table(h.transposed(), "0", "1", "\n", "\n");
      case SPACES -> table(h, "0", "1", " ", " \n\n");
      case PACKED -> table(h, "0", "1", "", "\n");
      case CSV -> table(h, "0", "1", ",", "\n") + "\n,,,\n";
      case CSV_DECIMAL_COMMAS -> "sep=;\n" + table(h, "0,00", "1,00", ";", "\n");
      case SPREADSHEET_BOOLEANS -> table(h, "FALSE", "TRUE", "\t", "\n");
      case PANDAS ->
          join(h.columns(), c -> "," + c, "")
              + join(h.rows(), r -> "\n" + r + "," + row(h, r, "0", "1", ","), "");
      case R ->
          join(h.columns(), c -> "\"V" + c + "\"", ",") + "\n" + table(h, "0", "1", ",", "\n");
      case MATLAB_ASCII -> table(h, "   0.0000000e+00", "   1.0000000e+00", "", "\n");
      case MATLAB_LITERAL -> "% checks\nH = [" + table(h, "0", "1", " ", "; ") + "];\n";
      case NUMPY_SAVETXT ->
          table(h, "0.000000000000000000e+00", "1.000000000000000000e+00", " ", "\n");
      case NUMPY_REPR ->
          "array([[" + table(h, "0.", "1.", ",\n  ", "],\n [") + "]], dtype=float32)\n";
    };
  }

  private static String alist(ParityMatrix first, ParityMatrix second, boolean padded) {
    return String.join(
        "\n",
        first.rows() + " " + second.rows(),
        first.maxRowWeight() + " " + second.maxRowWeight(),
        join(first.rows(), r -> "" + first.row(r).length, " "),
        join(second.rows(), r -> "" + second.row(r).length, " "),
        lists(first, padded),
        lists(second, padded));
  }

  private static String reducedAlist(ParityMatrix h) {
    return String.join(
        "\n",
        h.columns() + " " + h.rows(),
        h.maxColumnWeight() + " " + h.maxRowWeight(),
        lists(h.transposed(), true));
  }

  private static String octave(String type) {
    return "# Created by Octave\n# name: H\n# type: " + type;
  }

  private static String octaveSize(ParityMatrix h) {
    return "\n# rows: " + h.rows() + "\n# columns: " + h.columns() + "\n";
  }

  private static String lists(ParityMatrix h, boolean padded) {
    int width = padded ? h.maxRowWeight() : 0;
    return join(
        h.rows(),
        r -> {
          int[] row = h.row(r);
          return join(
              Math.max(width, row.length), i -> "" + (i < row.length ? row[i] + 1 : 0), " ");
        },
        "\n");
  }

  private static String market(String kind) {
    return "%%MatrixMarket matrix " + kind + " general\n% a comment\n";
  }

  private static String entries(ParityMatrix h, String end) {
    IntFunction<String> ofRow =
        r -> join(h.row(r).length, i -> (r + 1) + " " + (h.row(r)[i] + 1) + end, "");
    return " " + h.ones() + "\n" + join(h.rows(), ofRow, "");
  }

  private static String table(ParityMatrix h, String zero, String one, String comma, String end) {
    return join(h.rows(), r -> row(h, r, zero, one, comma), end);
  }

  private static String row(ParityMatrix h, int row, String zero, String one, String comma) {
    return join(h.columns(), c -> Arrays.binarySearch(h.row(row), c) >= 0 ? one : zero, comma);
  }

  private static String join(int count, IntFunction<String> item, String separator) {
    return IntStream.range(0, count).mapToObj(item).collect(joining(separator));
  }
}
