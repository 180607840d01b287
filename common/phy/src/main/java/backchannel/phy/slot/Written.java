package backchannel.phy.slot;

/**
 * How much of a pipe's stream its reader has been given.
 *
 * @param frames the frames that it took to bring those chunks, counted from the first
 * @param whole whether the last chunk is among them
 */
public record Written(long chunks, long bytes, long frames, boolean whole) {
  public static final Written NOTHING = new Written(0, 0, 0, false);
}
