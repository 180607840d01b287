package backchannel.coding.matrixfile;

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
    IntStream.Builder addresses = IntStream.builder();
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
    int[] all = addresses.build().toArray();
    int highest = IntStream.of(all).max().orElse(0);
    return suitsFewerChecks(all, highest, checks)
        ? result.withWarning(
            tokens.name()
                + " has no address over "
                + highest
                + " for its "
                + checks
                + " checks, so outer.columns may be too large, or lines may be missing.")
        : result;
  }

  /**
   * Too great a length, or too few lines, still give a code, but not the table's own. The
   * standard's addresses reach nearly to the last check, and give all checks nearly one weight.
   */
  private static boolean suitsFewerChecks(int[] addresses, int highest, int checks) {
    return StrictMath.pow((highest + 1.0) / checks, addresses.length) <= UNLIKELY
        || unevenness(addresses, highest / GROUP + 1) < unevenness(addresses, checks / GROUP);
  }

  /** The variance of the checks' weights over their mean, if there are 360·q checks. */
  private static double unevenness(int[] addresses, int q) {
    int[] weights = new int[q];
    for (int address : addresses) {
      weights[address % q]++;
    }
    double mean = (double) addresses.length / q;
    return IntStream.of(weights).mapToDouble(w -> (w - mean) * (w - mean)).sum() / addresses.length;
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
