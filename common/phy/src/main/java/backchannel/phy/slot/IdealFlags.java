package backchannel.phy.slot;

/**
 * The ideal stop flags of one direction's slots, in words of 64. Like a header that is given, they
 * travel beside the samples, and meet no noise. Slots are put in order, and taken in order.
 */
public final class IdealFlags {
  private final int keptSlots;
  private long[] slots = new long[1];
  private long[] words = new long[1];
  private int first;
  private int size;

  /** The words that nothing has taken after so many slots are forgotten. */
  IdealFlags(int keptSlots) {
    this.keptSlots = keptSlots;
  }

  /** Adds the next word of a slot. */
  public void put(long slot, long word) {
    forgetBefore(slot - keptSlots + 1);
    if (size == slots.length) {
      slots = widened(slots);
      words = widened(words);
      first = 0;
    }
    int place = (first + size++) % slots.length;
    slots[place] = slot;
    words[place] = word;
  }

  private long[] widened(long[] ring) {
    long[] wide = new long[2 * ring.length];
    for (int i = 0; i < size; i++) {
      wide[i] = ring[(first + i) % ring.length];
    }
    return wide;
  }

  /** Whether that slot has a word left. Those of earlier slots, which were lost, are forgotten. */
  public boolean has(long slot) {
    forgetBefore(slot);
    return size > 0 && slots[first] == slot;
  }

  /** Removes the word that {@link #has} has just found. */
  public long take() {
    long word = words[first];
    first = (first + 1) % slots.length;
    size--;
    return word;
  }

  private void forgetBefore(long slot) {
    while (size > 0 && slots[first] < slot) {
      take();
    }
  }
}
