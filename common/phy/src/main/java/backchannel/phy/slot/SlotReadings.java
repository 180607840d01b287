package backchannel.phy.slot;

import java.util.concurrent.atomic.AtomicLongArray;

/** What a meter read in each of the recent slots. One thread may write while another reads. */
public final class SlotReadings {
  /** Each has the low bits of its slot's number above the bits of a float. */
  private final AtomicLongArray entries;

  public SlotReadings(int capacity) {
    entries = new AtomicLongArray(capacity);
  }

  public void put(long slot, double reading) {
    long bits = Integer.toUnsignedLong(Float.floatToRawIntBits((float) reading));
    entries.setRelease(Math.floorMod(slot, entries.length()), (tag(slot) << Integer.SIZE) | bits);
  }

  /** NaN if that slot was not read, or is too old. */
  public double get(long slot) {
    long entry = entries.getAcquire(Math.floorMod(slot, entries.length()));
    return entry >>> Integer.SIZE == tag(slot) ? Float.intBitsToFloat((int) entry) : Double.NaN;
  }

  /** An entry that was never written has that of slot −1. */
  private static long tag(long slot) {
    return Integer.toUnsignedLong((int) (slot + 1));
  }
}
