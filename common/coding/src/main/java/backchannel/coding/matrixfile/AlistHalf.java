package backchannel.coding.matrixfile;

import java.util.Arrays;

/** The columns or the rows of an alist, and what the file says of them. */
final class AlistHalf {
  final String noun;

  /** For each column or row, where its ones are: ascending, and counted from 0. */
  final int[][] lists;

  int greatestWeight = MatrixBuilder.MAX_SIDE;

  private final Tokens tokens;
  private final int[] lines;

  AlistHalf(Tokens tokens, String noun, int count) {
    this.tokens = tokens;
    this.noun = noun;
    lists = new int[count][];
    lines = new int[count];
  }

  int count() {
    return lists.length;
  }

  String name(int index) {
    return noun + " " + (index + 1);
  }

  /** Takes the list that starts on that line. */
  void set(int index, int line, int[] list, AlistHalf other) {
    int repeated = MatrixBuilder.sortAndFindRepeat(list);
    if (repeated >= 0) {
      throw tokens.errorAt(line, name(index) + " lists " + other.name(repeated) + " twice");
    }
    lists[index] = list;
    lines[index] = line;
  }

  void requireGreatestWeight() {
    for (int i = 0; i < count(); i++) {
      if (lists[i].length > greatestWeight) {
        throw tokens.errorInFile(
            "gives the greatest "
                + noun
                + " weight as "
                + greatestWeight
                + ", but "
                + name(i)
                + " has "
                + lists[i].length
                + " ones");
      }
    }
  }

  /** Refuses a one that is listed here, but not in the other half. */
  void requireAgreement(AlistHalf other) {
    for (int i = 0; i < count(); i++) {
      for (int j : lists[i]) {
        if (Arrays.binarySearch(other.lists[j], i) < 0) {
          throw tokens.errorAt(
              lines[i],
              "the alist's halves disagree: "
                  + name(i)
                  + " lists "
                  + other.name(j)
                  + ", but "
                  + other.name(j)
                  + " on line "
                  + other.lines[j]
                  + " does not list "
                  + name(i));
        }
      }
    }
  }
}
