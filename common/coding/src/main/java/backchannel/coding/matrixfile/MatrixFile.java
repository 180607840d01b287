package backchannel.coding.matrixfile;

import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a matrix file says.
 *
 * @param rows for each row, the columns of its ones in ascending order
 * @param punctured the columns that the file marks as not sent
 * @param eitherWayRound whether tools disagree on which side of this format is the rows
 * @param warnings where the file may mean something else, in whole sentences
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record MatrixFile(
    int columns, int[][] rows, BitSet punctured, boolean eitherWayRound, List<String> warnings) {
  MatrixFile(int columns, int[][] rows) {
    this(columns, rows, new BitSet(), false, List.of());
  }

  MatrixFile withPunctured(BitSet marked) {
    return new MatrixFile(columns, rows, marked, eitherWayRound, warnings);
  }

  MatrixFile withWarning(String warning) {
    List<String> all = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    return new MatrixFile(columns, rows, punctured, eitherWayRound, all);
  }
}
