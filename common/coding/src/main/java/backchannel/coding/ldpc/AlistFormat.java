package backchannel.coding.ldpc;

import java.util.Arrays;

/**
 * MacKay's alist: two sizes, two greatest weights, the weight of every column and every row, then
 * the rows of each column and the columns of each row, counted from 1 and perhaps padded with 0.
 * Some tools put the rows first, so the larger size is taken as the number of columns.
 */
final class AlistFormat {
  /** The columns or the rows, and what the file says of them. */
  private static final class Half {
    final String noun;
    final int[] weights;
    final int[] lines;
    final int[][] lists;

    Half(String noun, int count) {
      this.noun = noun;
      weights = new int[count];
      lines = new int[count];
      lists = new int[count][];
    }

    String name(int index) {
      return noun + " " + (index + 1);
    }
  }

  private final Tokens tokens;

  private AlistFormat(Tokens tokens) {
    this.tokens = tokens;
  }

  static ParityMatrix read(Tokens tokens) {
    return new AlistFormat(tokens).read();
  }

  private ParityMatrix read() {
    int firstCount = tokens.next("a size of the alist", 1, MatrixBuilder.MAX_SIDE);
    int secondCount = tokens.next("a size of the alist", 1, MatrixBuilder.MAX_SIDE);
    boolean columnsFirst = firstCount >= secondCount;
    Half first = new Half(columnsFirst ? "column" : "row", firstCount);
    Half second = new Half(columnsFirst ? "row" : "column", secondCount);
    tokens.next("the alist's greatest " + first.noun + " weight", 0, MatrixBuilder.MAX_SIDE);
    tokens.next("the alist's greatest " + second.noun + " weight", 0, MatrixBuilder.MAX_SIDE);
    tokens.endLine("the alist's two greatest weights");
    readWeights(first, secondCount);
    readWeights(second, firstCount);
    readLists(first, second);
    readLists(second, first);
    tokens.endFile("the alist's last " + second.noun);
    requireAgreement(first, second);
    requireAgreement(second, first);
    return columnsFirst
        ? new ParityMatrix(firstCount, second.lists)
        : new ParityMatrix(secondCount, first.lists);
  }

  private void readWeights(Half half, int max) {
    String what = "a " + half.noun + " weight";
    long ones = 0;
    for (int i = 0; i < half.weights.length; i++) {
      half.weights[i] = tokens.next(what, 0, max);
      ones += half.weights[i];
      MatrixBuilder.requireCount(tokens, ones);
    }
    tokens.endLine("the " + half.weights.length + " " + half.noun + " weights");
  }

  /** A list may be wrapped over several lines, but it ends with a line. */
  private void readLists(Half half, Half other) {
    String what = "a " + other.noun + " index";
    for (int i = 0; i < half.lists.length; i++) {
      skipPadding();
      half.lines[i] = tokens.line();
      int[] list = new int[half.weights[i]];
      for (int j = 0; j < list.length; j++) {
        if (j > 0 && tokens.value() == 0) {
          throw wrongCount(half, i);
        }
        list[j] = tokens.next(what, 1, other.lists.length) - 1;
      }
      skipPadding();
      if (list.length > 0 && tokens.continuesLine()) {
        throw wrongCount(half, i);
      }
      int repeated = MatrixBuilder.sortAndFindRepeat(list);
      if (repeated >= 0) {
        throw tokens.errorAt(
            half.lines[i], half.name(i) + " lists " + other.name(repeated) + " twice");
      }
      half.lists[i] = list;
    }
  }

  private RuntimeException wrongCount(Half half, int index) {
    return tokens.errorAt(
        half.lines[index],
        half.name(index)
            + " has weight "
            + half.weights[index]
            + ", but does not list that many indices (they count from 1, and 0 is padding)");
  }

  private void skipPadding() {
    while (tokens.hasNext() && tokens.value() == 0) {
      tokens.advance();
    }
  }

  private void requireAgreement(Half half, Half other) {
    for (int i = 0; i < half.lists.length; i++) {
      for (int j : half.lists[i]) {
        if (Arrays.binarySearch(other.lists[j], i) < 0) {
          throw tokens.errorAt(
              half.lines[i],
              "the alist's halves disagree: "
                  + half.name(i)
                  + " lists "
                  + other.name(j)
                  + ", but "
                  + other.name(j)
                  + " on line "
                  + other.lines[j]
                  + " does not list "
                  + half.name(i));
        }
      }
    }
  }
}
