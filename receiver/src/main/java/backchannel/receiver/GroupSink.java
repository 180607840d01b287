package backchannel.receiver;

import org.jspecify.annotations.Nullable;

/** Where groups go to be decoded, after their last round. */
public interface GroupSink {
  /**
   * Decodes a group, at once or later.
   *
   * @return room for another group, which is {@code heard} itself if that is done with; or null if
   *     the decoder has no time for this one
   */
  @Nullable HeardRounds decode(HeardRounds heard);

  /** Learns that a group that was refused will not be sent again after all. */
  default void abandon(long group) {}
}
