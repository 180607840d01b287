package backchannel.coding.matrixfile;

import java.util.stream.IntStream;

/**
 * An alist without the weight of each column and row, so that each list is a line. It may also lack
 * either its second half or the line of greatest weights, but not both: then nothing would show a
 * lost line.
 */
final class ReducedAlistFormat {
  private ReducedAlistFormat() {}

  /** Fills both halves. {@code tokens} stands after the sizes. */
  static void read(Tokens tokens, AlistHalf first, AlistHalf second) {
    int lines = tokens.linesLeft();
    int both = first.count() + second.count();
    boolean oneHalf = lines == first.count() + 1;
    if (!oneHalf && lines != both && lines != both + 1) {
      throw tokens.errorInFile(
          "is neither a whole alist nor one without weights, which would have "
              + (first.count() + 2)
              + " or "
              + (both + 2)
              + " lines, not "
              + (lines + 1)
              + "; "
              + Table.KEYS_FOR_BARE_TABLES);
    }
    if (oneHalf || lines > both) {
      AlistFormat.readGreatestWeights(tokens, first, second);
    }
    readLists(tokens, first, second);
    if (oneHalf) {
      mirror(tokens, first, second);
    } else {
      readLists(tokens, second, first);
    }
    first.requireGreatestWeight();
    second.requireGreatestWeight();
  }

  private static void readLists(Tokens tokens, AlistHalf half, AlistHalf other) {
    String what = "a " + other.noun + " index";
    long ones = 0;
    for (int i = 0; i < half.count(); i++) {
      int line = tokens.line();
      IntStream.Builder list = IntStream.builder();
      boolean padding = false;
      do {
        int index = tokens.next(what, 0, other.count());
        if (index > 0 && padding) {
          throw tokens.errorBehind("an alist's indices count from 1, and 0 only pads a line's end");
        }
        padding = index == 0;
        if (!padding) {
          list.add(index - 1);
          MatrixBuilder.requireCount(tokens, ++ones);
        }
      } while (tokens.continuesLine());
      half.set(i, line, list.build().toArray(), other);
    }
  }

  private static void mirror(Tokens tokens, AlistHalf first, AlistHalf second) {
    var matrix = new MatrixBuilder(tokens);
    for (int i = 0; i < first.count(); i++) {
      for (int j : first.lists[i]) {
        matrix.add(j, i);
      }
    }
    int[][] lists = matrix.build(second.count(), first.count()).rows();
    System.arraycopy(lists, 0, second.lists, 0, lists.length);
  }
}
