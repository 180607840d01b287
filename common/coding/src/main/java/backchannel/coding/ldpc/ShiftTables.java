package backchannel.coding.ldpc;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Reads the standards' tables, which are resources of this package. */
final class ShiftTables {
  private ShiftTables() {}

  /** The numbers of each line from the one after the heading to the next empty one. */
  static List<int[]> read(String resource, String heading) {
    try (InputStream in = ShiftTables.class.getResourceAsStream(resource)) {
      return new String(Objects.requireNonNull(in).readAllBytes(), US_ASCII)
          .lines()
          .dropWhile(line -> !line.equals(heading))
          .skip(1)
          .takeWhile(line -> !line.isBlank())
          .map(
              line -> Arrays.stream(line.strip().split(" +")).mapToInt(Integer::parseInt).toArray())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
