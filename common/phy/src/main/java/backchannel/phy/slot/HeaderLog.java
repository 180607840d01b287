package backchannel.phy.slot;

import java.util.Arrays;

/**
 * The packed headers of one direction's recent slots. They travel beside the samples through this,
 * so the stages that work on samples need know nothing of them. It belongs to one thread.
 */
public final class HeaderLog {
  /** In place of the header of a slot that was lost, or is too old. */
  public static final int NONE = -1;

  /** Room for the slots that a stall or an outside medium can hold up, beyond the spacing. */
  private static final int SPARE_SLOTS = 1 << 16;

  private final long[] slots;
  private final int[] headers;
  private final IdealFlags flags;

  public HeaderLog(int capacity) {
    slots = new long[capacity];
    headers = new int[capacity];
    Arrays.fill(headers, NONE);
    flags = new IdealFlags(capacity);
  }

  /** A log for a live stream of that format. */
  public static HeaderLog of(StreamFormat format) {
    return new HeaderLog(format.headers() ? format.spacing() + SPARE_SLOTS : 1);
  }

  /** The stop flags that go beside the samples too. */
  public IdealFlags flags() {
    return flags;
  }

  public void put(long slot, int header) {
    int place = Math.floorMod(slot, slots.length);
    slots[place] = slot;
    headers[place] = header;
  }

  public int get(long slot) {
    int place = Math.floorMod(slot, slots.length);
    return slots[place] == slot ? headers[place] : NONE;
  }
}
