package backchannel.phy.schedule;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The slots with data whose fate is still open, oldest first. It allocates nothing once it has
 * grown.
 */
final class SentSlots {
  /** One of them. It is used again after {@link #removeOldest}. */
  static final class Sent {
    long slot;
    long nanos;
    long group;
    int step;
    Scheduler.Reply reply = Scheduler.Reply.UNWANTED;

    /** Once its reply is complete: what the stop rule made of that. */
    int nextStep;
  }

  private Sent[] ring = {};
  private int oldest;
  private int size;

  SentSlots(int expected) {
    grow(expected);
  }

  int size() {
    return size;
  }

  Sent get(int index) {
    return ring[(oldest + index) % ring.length];
  }

  void add(long slot, long nanos, SlotHeader header) {
    if (size == ring.length) {
      grow(2 * size);
    }
    Sent sent = get(size++);
    sent.slot = slot;
    sent.nanos = nanos;
    sent.group = header.group();
    sent.step = header.step();
    sent.reply = Scheduler.Reply.UNWANTED;
  }

  void removeOldest() {
    oldest = (oldest + 1) % ring.length;
    size--;
  }

  @Nullable Sent find(long slot) {
    for (int low = 0, high = size - 1; low <= high; ) {
      int middle = (low + high) >>> 1;
      Sent sent = get(middle);
      if (sent.slot < slot) {
        low = middle + 1;
      } else if (sent.slot > slot) {
        high = middle - 1;
      } else {
        return sent;
      }
    }
    return null;
  }

  private void grow(int capacity) {
    Sent[] grown = new Sent[capacity];
    Arrays.setAll(grown, index -> index < size ? get(index) : new Sent());
    ring = grown;
    oldest = 0;
  }
}
