package backchannel.coding.ldpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CacheLinesTest {
  /** With its header, an array of four takes 24 bytes, which is the room of 12 elements. */
  @Test
  void arraysMadeInARowAreFoundNextToEachOther() {
    assumeTrue(CacheLines.known() || Runtime.version().feature() < 24);
    short[][] arrays = new short[32][];
    for (int i = 0; i < arrays.length; i++) {
      arrays[i] = new short[4];
    }

    int[] starts =
        IntStream.range(0, arrays.length)
            .map(i -> new CacheLines(arrays[i]).firstStart())
            .toArray();

    // The thread's share of the heap may end among them, and a collection may reverse them.
    assertThat(IntStream.range(1, starts.length).map(i -> starts[i - 1] - starts[i]).boxed())
        .filteredOn(step -> Math.abs(step) == 12 || Math.abs(step) == CacheLines.SHORTS - 12)
        .hasSizeGreaterThan(starts.length / 2);
  }
}
