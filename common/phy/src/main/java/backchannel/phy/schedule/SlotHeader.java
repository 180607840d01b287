package backchannel.phy.schedule;

/** What a slot holds, or what an answer is to. It is mutable so that a slot allocates nothing. */
public final class SlotHeader {
  /** The group of a slot that carries nothing. */
  public static final long IDLE = -1;

  private long group = IDLE;
  private int transmission;
  private int round;

  public SlotHeader set(long newGroup, int newTransmission, int newRound) {
    group = newGroup;
    transmission = newTransmission;
    round = newRound;
    return this;
  }

  public SlotHeader setIdle() {
    return set(IDLE, 0, 0);
  }

  public boolean idle() {
    return group == IDLE;
  }

  public long group() {
    return group;
  }

  public int transmission() {
    return transmission;
  }

  public int round() {
    return round;
  }

  /** The rounds that its group has before this one, over all transmissions. */
  public int step(int rounds) {
    return transmission * rounds + round;
  }
}
