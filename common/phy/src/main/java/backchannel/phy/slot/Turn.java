package backchannel.phy.slot;

/**
 * The slots of its stream in which one direction is on the air: so many in a row, once in every
 * cycle. The stream runs on between them, in silence.
 *
 * @param first the first slot of any one turn
 */
public record Turn(int cycle, int first, int slots) {
  /** That of a direction with a frequency of its own. */
  public static final Turn ALWAYS = new Turn(1, 0, 1);

  /** A slot's place in its cycle, from the start of the turn. */
  public int place(long slot) {
    return Math.floorMod(slot - first, cycle);
  }

  public boolean onAir(long slot) {
    return slots == cycle || place(slot) < slots;
  }

  /** The slots on the air before this one, counted from {@code first}. */
  public long count(long slot) {
    return Math.floorDiv(slot - first, cycle) * slots + Math.min(slots, place(slot));
  }

  /** The slot that follows so many on the air: the inverse of {@link #count}. */
  public long slot(long count) {
    return first + Math.floorDiv(count, slots) * cycle + Math.floorMod(count, slots);
  }

  /** The share of the time that it is on the air. */
  public double share() {
    return (double) slots / cycle;
  }
}
