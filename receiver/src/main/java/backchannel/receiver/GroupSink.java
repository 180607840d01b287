package backchannel.receiver;

/** Where groups go to be decoded, after their last round. */
public interface GroupSink {
  /**
   * Decodes a group, at once or later. Until then it is {@link HeardRounds#atDecoder}.
   *
   * @return false if the decoder has no time for it
   */
  boolean decode(HeardRounds heard);

  /** The most groups that it may keep for later. */
  default int capacity() {
    return 0;
  }

  /** Waits until it has done with a group, and with all that came before. */
  default void await(HeardRounds heard) {}

  /** Learns that a group that was refused will not be sent again after all. */
  default void abandon(long group) {}
}
