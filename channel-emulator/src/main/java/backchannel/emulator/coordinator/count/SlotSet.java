package backchannel.emulator.coordinator.count;

import java.util.BitSet;

/** A set of recent slots. */
final class SlotSet {
  /** Old slots are forgotten so many at a time. */
  private static final int FORGOTTEN_AT_ONCE = 1 << 16;

  private BitSet slots = new BitSet();
  private long first;

  void add(long slot) {
    if (slot >= first) {
      slots.set(Math.toIntExact(slot - first));
    }
  }

  boolean contains(long slot) {
    return slot >= first && slots.get(Math.toIntExact(slot - first));
  }

  /** Learns that nobody will ask about the slots before this one. */
  void forgetBefore(long slot) {
    if (slot - first >= FORGOTTEN_AT_ONCE) {
      int count = Math.toIntExact(slot - first);
      if (!slots.isEmpty()) {
        slots = slots.get(count, Math.max(count, slots.length()));
      }
      first = slot;
    }
  }
}
