package backchannel.coding.matrixfile;

import java.util.IntSummaryStatistics;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The addresses of parity bit accumulators, as in annexes B and C of ETSI EN 302 307-1. Each line
 * serves 360 information bits: bit m of them joins check (address + m·q) mod (n − k), where q = (n
 * − k)/360. The parity bits follow, as a staircase (§5.3.2).
 */
final class AddressTableFormat {
  private static final int GROUP = 360;

  /** The chance of addresses so low, if they were spread evenly, below which a user is warned. */
  private static final double UNLIKELY = 1e-9;

  /** A comma inside a number, where something else parts the numbers. */
  private static final Pattern THOUSANDS = Pattern.compile("\\d{1,3},\\d{3}(\"|[ \\t;]+\\d)");

  private AddressTableFormat() {}

  static MatrixFile read(Tokens tokens, int columns) {
    if (columns % GROUP != 0) {
      throw tokens.errorInFile(
          "is read as a DVB-S2 address table, so outer.columns must be a multiple of 360, such as 16200 or 64800, not "
              + columns);
    }
    int groups = tokens.linesLeft();
    if (groups >= columns / GROUP) {
      throw tokens.errorInFile(
          "has "
              + groups
              + " lines, each for 360 information bits of a DVB-S2 address table, so outer.columns must be over "
              + (long) groups * GROUP);
    }
    int infoBits = groups * GROUP;
    int checks = columns - infoBits;
    var matrix = new MatrixBuilder(tokens);
    var addresses = new IntSummaryStatistics();
    for (int group = 0; group < groups; group++) {
      for (int address : readLine(tokens, columns, checks)) {
        addresses.accept(address);
        for (int m = 0; m < GROUP; m++) {
          matrix.add((address + m * (checks / GROUP)) % checks, group * GROUP + m);
        }
      }
    }
    for (int check = 0; check < checks; check++) {
      matrix.add(check, infoBits + check);
      if (check > 0) {
        matrix.add(check, infoBits + check - 1);
      }
    }
    MatrixFile result = matrix.build(checks, columns);
    // Any length that is too great still gives a code, but not the table's own.
    return StrictMath.pow((addresses.getMax() + 1.0) / checks, (double) addresses.getCount())
            > UNLIKELY
        ? result
        : result.withWarning(
            tokens.name()
                + " has no address over "
                + addresses.getMax()
                + " for its "
                + checks
                + " checks, so outer.columns may be too large, or lines may be missing.");
  }

  private static int[] readLine(Tokens tokens, int columns, int checks) {
    String what = "with outer.columns = " + columns + ", a DVB-S2 address";
    IntStream.Builder line = IntStream.builder();
    long ones = 0;
    do {
      if (tokens.lookingAt(THOUSANDS)) {
        throw tokens.error("write each address with no thousands separator");
      }
      line.add(tokens.next(what, 0, checks - 1));
      ones += GROUP;
      MatrixBuilder.requireCount(tokens, ones);
    } while (tokens.continuesLine());
    int[] addresses = line.build().toArray();
    int repeated = MatrixBuilder.sortAndFindRepeat(addresses);
    if (repeated >= 0) {
      throw tokens.errorBehind(
          "outer.columns is for a DVB-S2 address table, but this line gives the address "
              + repeated
              + " twice");
    }
    return addresses;
  }
}
