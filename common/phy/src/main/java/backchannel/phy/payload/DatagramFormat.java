package backchannel.phy.payload;

import java.nio.ByteBuffer;

/**
 * How frames carry datagrams. The body of a {@link FrameEnvelope} is a run of fragments, each with
 * a 16-bit header: whether it is its datagram's first, whether it is the last, and its length. A
 * header of zeros ends the run. The frame's own number orders them, so none is sent.
 */
public final class DatagramFormat {
  /** More than UDP allows over IPv4 or IPv6. */
  public static final int MAX_DATAGRAM_BYTES = 1 << 16;

  private static final int HEADER_BYTES = Short.BYTES;
  private static final int FIRST = 1 << 15;
  private static final int LAST = 1 << 14;
  private static final int MAX_FRAGMENT_BYTES = LAST - 1;

  private final FrameEnvelope envelope;
  private final ByteBuffer body;

  /** Takes the fragments of a frame, in order. */
  public interface Fragments {
    /** The bytes are those that remain in {@code content}, which is lent for this call. */
    void take(ByteBuffer content, boolean first, boolean last);
  }

  public DatagramFormat(int infoBits, long seed) {
    requireRoom(infoBits);
    envelope = new FrameEnvelope(infoBits, seed);
    body = envelope.body();
  }

  /** Refuses frames that cannot hold a fragment of one byte. */
  public static void requireRoom(int infoBits) {
    FrameEnvelope.requireRoom(infoBits, HEADER_BYTES, "a datagram");
  }

  public int bodyBytes() {
    return body.capacity();
  }

  /** The users' bytes in a full frame, on average, if their datagrams are of that size. */
  public double usefulBytes(double datagramBytes) {
    // Each datagram has a header, and so has the rest of one that the frame before cut short.
    return (bodyBytes() - HEADER_BYTES) * datagramBytes / (datagramBytes + HEADER_BYTES);
  }

  /** Whether the frame that is being filled can take another fragment. */
  public boolean hasRoom() {
    return body.remaining() > HEADER_BYTES;
  }

  /** Moves as much as fits of what remains of a datagram into the frame that is being filled. */
  public void add(ByteBuffer datagram) {
    int from = datagram.position();
    int length =
        Math.min(
            datagram.remaining(), Math.min(MAX_FRAGMENT_BYTES, body.remaining() - HEADER_BYTES));
    int flags = (from == 0 ? FIRST : 0) | (length == datagram.remaining() ? LAST : 0);
    body.putShort((short) (flags | length))
        .put(datagram.array(), datagram.arrayOffset() + from, length);
    datagram.position(from + length);
  }

  /** Turns the fragments that were added into the frame's information bits, and begins the next. */
  public void seal(long frame, byte[] info) {
    envelope.seal(frame, body.position(), info);
    body.clear();
  }

  /** Tells whether a frame's information bits are right. */
  public boolean open(long frame, byte[] info) {
    return envelope.open(frame, info);
  }

  /** Copies out the body of the frame that was opened last. */
  public void copyBody(ByteBuffer copy) {
    copy.clear().put(0, body, 0, bodyBytes());
  }

  /** Gives out the fragments of such a copy. */
  public static void split(ByteBuffer copy, Fragments fragments) {
    int at = 0;
    while (copy.capacity() - at > HEADER_BYTES) {
      int header = Short.toUnsignedInt(copy.clear().getShort(at));
      int end = at + HEADER_BYTES + (header & MAX_FRAGMENT_BYTES);
      if (header == 0 || end > copy.capacity()) {
        return;
      }
      fragments.take(
          copy.limit(end).position(at + HEADER_BYTES), (header & FIRST) != 0, (header & LAST) != 0);
      at = end;
    }
  }
}
