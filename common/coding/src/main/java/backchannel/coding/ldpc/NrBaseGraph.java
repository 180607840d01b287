package backchannel.coding.ldpc;

import backchannel.coding.ldpc.BaseMatrix.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The two base graphs of 3GPP TS 38.212. Each has a core of four rows, and then rows that each add
 * a parity column of their own.
 */
enum NrBaseGraph {
  ONE(22, 46, List.of(0, 17, 33, 56)),
  TWO(10, 42, List.of(0, 13, 25, 43));

  static final int CORE_ROWS = 4;

  /** The first columns are never sent. */
  static final int PUNCTURED_COLUMNS = 2;

  static final int VERSIONS = 4;
  static final int MAX_Z = 384;

  /** Table 5.3.2-1: each set of lifting sizes is one of these times the powers of two. */
  private static final List<Integer> SET_FACTORS = List.of(1, 3, 5, 7, 9, 11, 13, 15);

  private final int infoColumns;
  private final int rows;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Integer> versionColumns;

  NrBaseGraph(int infoColumns, int rows, List<Integer> versionColumns) {
    this.infoColumns = infoColumns;
    this.rows = rows;
    this.versionColumns = versionColumns;
  }

  /**
   * §7.2.2, whose payload A leaves out the CRC. Up to A = 3824 the standard's CRC has 16 bits, so a
   * longer one can leave too many bits for base graph 2.
   */
  static NrBaseGraph choose(int infoBits, int crcBits, int length) {
    int payload = infoBits - crcBits;
    boolean small = payload <= 292 || (payload <= 3824 && 100 * payload <= 67 * length);
    return (small && infoBits <= TWO.maxInfoBits()) || 4 * payload <= length ? TWO : ONE;
  }

  /** The 51 lifting sizes, ascending. */
  static IntStream liftingSizes() {
    return IntStream.rangeClosed(2, MAX_Z).filter(z -> setOf(z) >= 0);
  }

  private static int setOf(int z) {
    return SET_FACTORS.indexOf(z >> Integer.numberOfTrailingZeros(z));
  }

  int number() {
    return this == ONE ? 1 : 2;
  }

  int infoColumns() {
    return infoColumns;
  }

  int rows() {
    return rows;
  }

  int maxInfoBits() {
    return infoColumns * MAX_Z;
  }

  /** Table 5.4.2.1-2: k0 of a whole buffer, in lifting sizes. */
  int versionColumn(int version) {
    return versionColumns.get(version);
  }

  /** §5.2.2: the least lifting size at which Kb columns hold the bits. */
  int liftingSize(int infoBits) {
    int kb =
        this == ONE || infoBits > 640 ? infoColumns : infoBits > 560 ? 9 : infoBits > 192 ? 8 : 6;
    return liftingSizes().filter(z -> kb * z >= infoBits).findFirst().orElseThrow();
  }

  /** §5.3.2: the whole parity-check matrix. */
  BaseMatrix lift(int z) {
    List<List<Block>> layers = new ArrayList<>();
    IntStream.range(0, rows).forEach(row -> layers.add(new ArrayList<>()));
    for (int[] entry : ShiftTables.read("nr-base-graphs.txt", "base graph " + number())) {
      int[] shifts = Arrays.copyOfRange(entry, 2, entry.length);
      layers.get(entry[0]).add(new Block(entry[1], shifts[setOf(z)] % z));
    }
    return new BaseMatrix(z, infoColumns + rows, layers);
  }
}
