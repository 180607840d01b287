package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.NrBaseGraph.CORE_ROWS;
import static backchannel.coding.ldpc.NrBaseGraph.PUNCTURED_COLUMNS;

import backchannel.coding.ldpc.BaseMatrix.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One 5G code block and its circular buffer, §5.4.2.1. The filler bits, which every transmission
 * skips, have no place in the buffer here: it holds the information bits that are not punctured,
 * and then the z parity bits of each row.
 *
 * <p>A set of rows of the base graph is a {@code long}, with bit r for row r.
 */
record NrCodeBlock(NrBaseGraph baseGraph, int infoBits, BaseMatrix matrix) {
  /** The core's rows share their parity columns, so none of them can be left out. */
  static final long CORE = (1 << CORE_ROWS) - 1;

  static NrCodeBlock of(NrBaseGraph baseGraph, int infoBits) {
    return new NrCodeBlock(baseGraph, infoBits, baseGraph.lift(baseGraph.liftingSize(infoBits)));
  }

  static boolean has(long rows, int row) {
    return (rows >>> row & 1) == 1;
  }

  int z() {
    return matrix.z();
  }

  int puncturedBits() {
    return PUNCTURED_COLUMNS * z();
  }

  int fillerBits() {
    return baseGraph.infoColumns() * z() - infoBits;
  }

  /** The place in the buffer of a row's first parity bit. */
  int parityStart(int row) {
    return infoBits - puncturedBits() + row * z();
  }

  int bufferBits() {
    return parityStart(baseGraph.rows());
  }

  /** The place of k0, or of the first bit after it that is no filler. */
  int start(int version) {
    int k0 = baseGraph.versionColumn(version) * z();
    return k0 < parityStart(0) ? k0 : Math.max(parityStart(0), k0 - fillerBits());
  }

  /** The core, and the rows of which a transmission has any parity bit. */
  long rowsSent(int start, int length) {
    long rows = CORE;
    for (int row = CORE_ROWS; row < baseGraph.rows(); row++) {
      int ahead = Math.floorMod(parityStart(row) - start, bufferBits());
      if (ahead < length || ahead + z() > bufferBits()) {
        rows |= 1L << row;
      }
    }
    return rows;
  }

  /** The places in the buffer that are the sent bits of {@link #graph}. */
  Positions places(long rows) {
    return Positions.of(
        IntStream.range(0, bufferBits())
            .filter(i -> i < parityStart(0) || has(rows, (i - parityStart(0)) / z())));
  }

  /**
   * The code of these rows alone. A row whose own parity bits are all unknown tells the other bits
   * nothing, and neither does a column of fillers, so both are left out.
   */
  CodeGraph graph(long rows) {
    int z = z();
    int infoColumns = (infoBits + z - 1) / z;
    int fillerColumns = baseGraph.infoColumns() - infoColumns;
    List<List<Block>> layers = new ArrayList<>();
    for (int row = 0; row < baseGraph.rows(); row++) {
      if (has(rows, row)) {
        List<Block> layer = new ArrayList<>();
        for (Block block : matrix.layers().get(row)) {
          int parity = block.column() - baseGraph.infoColumns();
          if (block.column() < infoColumns) {
            layer.add(block);
          } else if (parity >= CORE_ROWS) {
            layer.add(new Block(infoColumns + layers.size(), block.shift()));
          } else if (parity >= 0) {
            layer.add(new Block(block.column() - fillerColumns, block.shift()));
          }
        }
        layers.add(layer);
      }
    }
    var base = new BaseMatrix(z, infoColumns + layers.size(), layers);
    return new CodeGraph(
        base.expand(),
        Optional.of(base),
        Positions.of(IntStream.range(0, infoBits)),
        Positions.of(
            IntStream.concat(
                IntStream.range(puncturedBits(), infoBits),
                IntStream.range(infoColumns * z, base.columns() * z))),
        Positions.of(IntStream.range(infoBits, infoColumns * z)));
  }
}
