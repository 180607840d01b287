package backchannel.phy.schedule;

/** What a slot holds, or what an answer is to. It is mutable so that a slot allocates nothing. */
public final class SlotHeader {
  /** The group of a slot that carries nothing. */
  public static final long IDLE = -1;

  private long group = IDLE;
  private int step;

  public SlotHeader set(long newGroup, int newStep) {
    group = newGroup;
    step = newStep;
    return this;
  }

  public SlotHeader setIdle() {
    return set(IDLE, 0);
  }

  public boolean idle() {
    return group == IDLE;
  }

  public long group() {
    return group;
  }

  /** Its transmission, round and part, as the {@link SlotSequence} numbers them. */
  public int step() {
    return step;
  }
}
