package backchannel.phy.slot;

/**
 * What the two ends observe about datagrams, for the counts alone. A datagram is known by the frame
 * in which it ends, and its place among those that end there. Each time is on the clock of the end
 * that tells it.
 */
public interface TrafficJournal {
  TrafficJournal NONE = new TrafficJournal() {};

  /** What has come to the transmitter's socket so far. It is mutable so that it is used again. */
  final class Intake {
    public long datagrams;
    public long bytes;

    /** Those that the queue turned away. */
    public long dropped;

    /** Those of the dropped that came before the stream began. */
    public long droppedEarly;

    /** Those that the system dropped before they could be read. They are in no other count. */
    public long unread;

    public long firstNanos;
    public long lastNanos;
    public int lastBytes;

    public void set(Intake other) {
      datagrams = other.datagrams;
      bytes = other.bytes;
      dropped = other.dropped;
      droppedEarly = other.droppedEarly;
      unread = other.unread;
      firstNanos = other.firstNanos;
      lastNanos = other.lastNanos;
      lastBytes = other.lastBytes;
    }
  }

  /** This is told before any datagram that it counts is packed. It is lent for this call. */
  default void offered(Intake soFar) {}

  /** The last of a datagram has been put in a frame. */
  default void packed(long frame, int place, int bytes, long arrivedNanos) {}

  /**
   * A datagram has arrived whole.
   *
   * @param sent whether the receiver's socket took it
   */
  default void assembled(long frame, int place, boolean sent, long nanos) {}

  /** No datagram that ends in this frame, or before it, is still to be assembled. */
  default void released(long frame) {}
}
