package backchannel.coding.matrixfile;

import backchannel.coding.BadInputException;
import java.util.BitSet;
import java.util.List;

/**
 * MacKay's alist: the numbers of columns and rows, two greatest weights, the weight of every column
 * and every row, then the rows of each column and the columns of each row, counted from 1 and
 * perhaps padded with 0. Some tools put the rows first, and nothing in the file says so.
 */
final class AlistFormat {
  private final Tokens tokens;

  private AlistFormat(Tokens tokens) {
    this.tokens = tokens;
  }

  static MatrixFile read(Tokens tokens) {
    int firstCount = tokens.next("a size of the alist", 1, MatrixBuilder.MAX_SIDE);
    int secondCount = tokens.next("a size of the alist", 1, MatrixBuilder.MAX_SIDE);
    boolean columnsFirst = firstCount >= secondCount;
    var first = new AlistHalf(tokens, columnsFirst ? "column" : "row", firstCount);
    var second = new AlistHalf(tokens, columnsFirst ? "row" : "column", secondCount);
    try {
      new AlistFormat(tokens.copy()).readHalves(first, second);
    } catch (BadInputException e) {
      if (hasWeights(tokens.copy())) {
        throw e;
      }
      first.greatestWeight = secondCount;
      second.greatestWeight = firstCount;
      ReducedAlistFormat.read(tokens, first, second);
    }
    first.requireAgreement(second);
    second.requireAgreement(first);
    return new MatrixFile(firstCount, second.lists, new BitSet(), true, List.of());
  }

  /** Whether a number repeats on the third line, as weights do and indices cannot. */
  private static boolean hasWeights(Tokens tokens) {
    tokens.skipLine();
    BitSet seen = new BitSet();
    do {
      long value = tokens.value();
      if (value > 0 && value <= MatrixBuilder.MAX_SIDE) {
        if (seen.get((int) value)) {
          return true;
        }
        seen.set((int) value);
      }
      tokens.advance();
    } while (tokens.continuesLine());
    return false;
  }

  static void readGreatestWeights(Tokens tokens, AlistHalf first, AlistHalf second) {
    for (AlistHalf half : List.of(first, second)) {
      String what = "the alist's greatest " + half.noun + " weight";
      half.greatestWeight = tokens.next(what, 0, MatrixBuilder.MAX_SIDE);
    }
    tokens.endLine("the alist's two greatest weights");
  }

  private void readHalves(AlistHalf first, AlistHalf second) {
    readGreatestWeights(tokens, first, second);
    int[] firstWeights = readWeights(first, second.count());
    int[] secondWeights = readWeights(second, first.count());
    readLists(first, firstWeights, second);
    readLists(second, secondWeights, first);
    tokens.endFile("the alist's last " + second.noun);
  }

  private int[] readWeights(AlistHalf half, int max) {
    String what = "a " + half.noun + " weight";
    int[] weights = new int[half.count()];
    long ones = 0;
    for (int i = 0; i < weights.length; i++) {
      weights[i] = tokens.next(what, 0, max);
      ones += weights[i];
      MatrixBuilder.requireCount(tokens, ones);
    }
    tokens.endLine("the " + weights.length + " " + half.noun + " weights");
    return weights;
  }

  /** A list may be wrapped over several lines, but it ends with a line. */
  private void readLists(AlistHalf half, int[] weights, AlistHalf other) {
    String what = "a " + other.noun + " index";
    for (int i = 0; i < weights.length; i++) {
      skipPadding();
      int line = tokens.line();
      int[] list = new int[weights[i]];
      for (int j = 0; j < list.length; j++) {
        if (j > 0 && tokens.value() == 0) {
          throw wrongCount(line, half.name(i), list.length);
        }
        list[j] = tokens.next(what, 1, other.count()) - 1;
      }
      skipPadding();
      if (list.length > 0 && tokens.continuesLine()) {
        throw wrongCount(line, half.name(i), list.length);
      }
      half.set(i, line, list, other);
    }
  }

  private BadInputException wrongCount(int line, String name, int weight) {
    return tokens.errorAt(
        line,
        name
            + " has weight "
            + weight
            + ", but does not list that many indices (they count from 1, and 0 is padding)");
  }

  private void skipPadding() {
    while (tokens.hasNext() && tokens.value() == 0) {
      tokens.advance();
    }
  }
}
