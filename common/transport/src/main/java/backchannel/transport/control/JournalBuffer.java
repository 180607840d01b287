package backchannel.transport.control;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import backchannel.phy.slot.Journal;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;

/**
 * Holds an end's journal until the control thread sends it. Entries are binary, not JSON, so that
 * nothing is allocated for a slot.
 */
public final class JournalBuffer implements Journal {
  private static final int WORDS = 6;
  public static final int ENTRY_BYTES = WORDS * Long.BYTES;

  private static final int SENT = 1;
  private static final int FEEDBACK = 2;
  private static final int FORWARD_LOST = 3;
  private static final int DECODED = 4;
  private static final int DROPPED = 5;
  private static final int RELOCKED = 6;

  private long[] filling = new long[1024 * WORDS];
  private int filled;

  // The sender swaps the two arrays, so that the real-time threads never wait for its copying.
  private long[] draining = new long[1024 * WORDS];
  private int drainFrom;
  private int drainTo;

  @Override
  public void sent(long slot, double power, boolean blind, long dueNanos, long sentNanos) {
    add(SENT, blind ? 1 : 0, slot, doubleToRawLongBits(power), dueNanos, sentNanos, 0);
  }

  @Override
  public void feedback(long slot, long loopNanos) {
    add(FEEDBACK, 0, slot, loopNanos, 0, 0, 0);
  }

  @Override
  public void forwardLost(long slot) {
    add(FORWARD_LOST, 0, slot, 0, 0, 0, 0);
  }

  @Override
  public void decoded(
      long frame, int bitErrors, double signal, double distortion, long fileBytes, long nanos) {
    add(
        DECODED,
        bitErrors,
        frame,
        doubleToRawLongBits(signal),
        doubleToRawLongBits(distortion),
        fileBytes,
        nanos);
  }

  @Override
  public void relocked(long slot, boolean forward) {
    add(RELOCKED, forward ? 1 : 0, slot, 0, 0, 0, 0);
  }

  @Override
  public void dropped(long frame) {
    add(DROPPED, 0, frame, 0, 0, 0, 0);
  }

  private synchronized void add(int kind, int count, long index, long a, long b, long c, long d) {
    if (filled == filling.length) {
      filling = Arrays.copyOf(filling, 2 * filled);
    }
    filling[filled++] = ((long) count << Integer.SIZE) | kind;
    filling[filled++] = index;
    filling[filled++] = a;
    filling[filled++] = b;
    filling[filled++] = c;
    filling[filled++] = d;
  }

  /** The bytes that {@link #drain} can give now. For the one sending thread. */
  public int pendingBytes() {
    if (drainFrom == drainTo) {
      swap();
    }
    return (drainTo - drainFrom) * Long.BYTES;
  }

  private synchronized void swap() {
    long[] empty = draining;
    draining = filling;
    drainFrom = 0;
    drainTo = filled;
    filling = empty;
    filled = 0;
  }

  /** Moves out that many bytes: whole entries, and no more than are pending. */
  public void drain(ByteBuf out, int bytes) {
    for (int end = drainFrom + bytes / Long.BYTES; drainFrom < end; drainFrom++) {
      out.writeLong(draining[drainFrom]);
    }
  }

  /** Tells {@code journal} the entries that {@link #drain} wrote. */
  public static void replay(ByteBuf in, Journal journal) {
    while (in.isReadable(ENTRY_BYTES)) {
      int count = in.readInt();
      int kind = in.readInt();
      long index = in.readLong();
      long a = in.readLong();
      long b = in.readLong();
      long c = in.readLong();
      long d = in.readLong();
      switch (kind) {
        case SENT -> journal.sent(index, longBitsToDouble(a), count != 0, b, c);
        case FEEDBACK -> journal.feedback(index, a);
        case FORWARD_LOST -> journal.forwardLost(index);
        case DECODED ->
            journal.decoded(index, count, longBitsToDouble(a), longBitsToDouble(b), c, d);
        case DROPPED -> journal.dropped(index);
        case RELOCKED -> journal.relocked(index, count != 0);
        default -> throw new IllegalArgumentException("a journal entry of unknown kind " + kind);
      }
    }
  }
}
