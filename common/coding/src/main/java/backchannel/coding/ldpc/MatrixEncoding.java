package backchannel.coding.ldpc;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCode;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A systematic encoder derived from a parity-check matrix of any rank. A frame takes time in
 * proportion to the matrix's ones, plus the square of the gap divided by 64.
 */
final class MatrixEncoding {
  private static final int MAX_GAP = 8192;

  /** Columns times gap: the bits that deriving the encoder holds at once (64 MiB). */
  private static final int MAX_DENSE_BITS = 1 << 29;

  /** A gap that is worth its cost if it keeps the information bits first. */
  private static final int CHEAP_GAP = 2048;

  private final ParityMatrix checks;
  private final Triangle triangle;
  private final GapSolver solver;
  private final Positions info;

  /** {@code name} is the file's, for messages. */
  MatrixEncoding(ParityMatrix checks, String name) {
    this.checks = checks;
    int columns = checks.columns();
    int maxGap = Math.min(MAX_GAP, MAX_DENSE_BITS / columns);
    triangle = chooseTriangle(checks, Math.min(CHEAP_GAP, maxGap));
    if (triangle.gap().length > maxGap) {
      throw new BadInputException(
          name
              + " is too costly to encode: "
              + triangle.gap().length
              + " of its rows do not fit a triangular form, and the limit at this length is "
              + maxGap
              + ".");
    }
    solver = new GapSolver(checks, triangle);
    BitSet parity = new BitSet();
    Arrays.stream(triangle.pivots()).forEach(parity::set);
    Arrays.stream(solver.columns()).forEach(parity::set);
    info = Positions.of(IntStream.range(0, columns).filter(column -> !parity.get(column)));
  }

  /** Standards put the parity bits last, and some textbooks put a triangle first. */
  private static Triangle chooseTriangle(ParityMatrix checks, int cheapGap) {
    ParityMatrix transposed = checks.transposed();
    int columns = checks.columns();
    int square = Math.min(columns, checks.rows());
    Triangle last = Triangle.find(checks, transposed, columns - square, columns);
    if (last.gap().length == 0) {
      return last;
    }
    Triangle first = Triangle.find(checks, transposed, 0, square);
    if (first.gap().length == 0) {
      return first;
    }
    if (last.gap().length <= cheapGap) {
      return last;
    }
    return Stream.of(last, first, Triangle.find(checks, transposed, 0, columns))
        .min(Comparator.comparingInt(triangle -> triangle.gap().length))
        .orElseThrow();
  }

  /** The columns that hold the information bits: as many as the columns less the rank. */
  Positions info() {
    return info;
  }

  /** The rows that need dense algebra. */
  int gap() {
    return triangle.gap().length;
  }

  /** An encoder that gives these columns of each codeword. */
  OuterCode.Encoder newEncoder(Positions sent) {
    byte[] bits = new byte[checks.columns()];
    long[] syndrome = new long[solver.words()];
    return (infoBits, codeword) -> {
      Arrays.fill(bits, (byte) 0);
      info.scatter(infoBits, bits);
      solveTriangle(bits);
      if (syndrome.length > 0) {
        Arrays.fill(syndrome, 0);
        for (int i = 0; i < gap(); i++) {
          syndrome[i / Long.SIZE] |= (long) parity(triangle.gap()[i], bits) << i;
        }
        solver.solve(syndrome, bits);
        solveTriangle(bits);
      }
      sent.gather(bits, codeword);
    };
  }

  private void solveTriangle(byte[] bits) {
    for (int i = 0; i < triangle.rows().length; i++) {
      bits[triangle.pivots()[i]] ^= parity(triangle.rows()[i], bits);
    }
  }

  private byte parity(int row, byte[] bits) {
    int sum = 0;
    for (int column : checks.row(row)) {
      sum ^= bits[column];
    }
    return (byte) sum;
  }
}
