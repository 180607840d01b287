package backchannel.experiment;

import java.util.List;

/**
 * The keys under {@code harq}.
 *
 * @param transmissions the most times that a frame is sent; 1 is no HARQ, and no CRC
 * @param versions the redundancy versions in turn; empty to go on where the last one ended
 */
public record Harq(
    int transmissions, Combining combining, List<Integer> versions, int crcBits, int ackSymbols) {
  public static final Harq OFF = new Harq(1, Combining.CHASE, List.of(0, 2, 3, 1), 24, 16);

  /** What the receiver makes of a frame's earlier transmissions. */
  public enum Combining {
    CHASE,
    INCREMENTAL,
    NONE
  }

  public boolean on() {
    return transmissions > 1;
  }
}
