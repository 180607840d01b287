package backchannel.phy.waveform;

import backchannel.phy.slot.Turn;
import java.util.List;

/**
 * The runs of rows over which the search adds its matches.
 *
 * @param windows the shortest first. Rows are kept as sums of so many
 * @param passRows the rows that are searched at the same frequencies
 */
record SearchWindows(List<Window> windows, int passRows) {
  static final int LONGEST = 32;

  /**
   * So many rows, tried once in every {@code step}.
   *
   * @param threshold which a sum must pass to be checked
   * @param skewed whether it is long enough to show a clock offset
   */
  record Window(int rows, int step, float threshold, boolean skewed) {}

  /** On noise a window's sum is about Gamma(rows, 1), which passes these once in 10^7. */
  private static final List<Window> CONTINUOUS =
      List.of(
          new Window(4, 4, 24, true),
          new Window(8, 8, 32.5f, true),
          new Window(16, 16, 46.5f, true),
          new Window(LONGEST, LONGEST, 70, true));

  /**
   * The short ones let noise pass every few rows, since only {@link Sightings} add up to a lock.
   */
  private static final List<Window> IN_TURNS =
      List.of(
          new Window(1, 1, 8, false),
          new Window(2, 1, 11.5f, false),
          new Window(4, 2, 17, false),
          new Window(8, 4, 27, true),
          new Window(16, 8, 46.5f, true),
          new Window(LONGEST, 16, 70, true));

  /** A pass sees so many segments of the stream, or more. */
  private static final int PASS_SEGMENTS = 8;

  static SearchWindows of(PilotLayout layout) {
    if (layout.continuous()) {
      return new SearchWindows(CONTINUOUS, LONGEST);
    }
    Turn turn = layout.turn;
    // Wherever the turn begins, one of the shortest windows lies wholly inside it.
    int shortest = Math.min(4, Integer.highestOneBit(Math.max(1, (turn.slots() + 1) / 2)));
    List<Window> windows =
        IN_TURNS.stream()
            .filter(w -> w.rows() >= shortest && w.rows() <= Math.max(1, turn.slots() * 4L / 3))
            .map(w -> new Window(w.rows(), Math.max(shortest, w.step()), w.threshold(), w.skewed()))
            .toList();
    int passes = (layout.segmentsToHear(PASS_SEGMENTS) + LONGEST - 1) / LONGEST;
    return new SearchWindows(windows, passes * LONGEST);
  }

  int shortest() {
    return windows.get(0).rows();
  }
}
