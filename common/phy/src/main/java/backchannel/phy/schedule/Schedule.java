package backchannel.phy.schedule;

import java.math.BigInteger;

/**
 * Which round of which frames a slot holds.
 *
 * <p>Feedback takes many slots to return, so frames are interleaved. A group is the frames that
 * share a slot. After the lead-in, round k of group g goes in slot g·N + k·D, for N rounds and a
 * spacing D that is coprime to N. Every slot is then used once, and a group ends every N slots.
 */
public final class Schedule {
  /** The group of a slot that carries nothing. */
  public static final long IDLE = -1;

  private final int rounds;
  private final int spacing;
  private final int leadIn;
  private final long groups;
  private final double slotNanos;
  private final boolean realtime;
  private final int spacingInverse;

  /** Takes the least spacing from {@code leastSpacing} up that is coprime to the rounds. */
  public Schedule(
      int rounds, int leastSpacing, int leadIn, long groups, double slotNanos, boolean realtime) {
    BigInteger modulus = BigInteger.valueOf(rounds);
    int coprime = leastSpacing;
    while (!BigInteger.valueOf(coprime).gcd(modulus).equals(BigInteger.ONE)) {
      coprime++;
    }
    this.rounds = rounds;
    this.spacing = coprime;
    this.leadIn = leadIn;
    this.groups = groups;
    this.slotNanos = slotNanos;
    this.realtime = realtime;
    this.spacingInverse = BigInteger.valueOf(coprime).modInverse(modulus).intValue();
  }

  public int rounds() {
    return rounds;
  }

  /** The slots from one round of a group to its next. */
  public int spacing() {
    return spacing;
  }

  /** The idle slots before the first group. */
  public int leadIn() {
    return leadIn;
  }

  public double slotNanos() {
    return slotNanos;
  }

  /** Whether slots are due on the wall clock. On the virtual one they leave as soon as they can. */
  public boolean realtime() {
    return realtime;
  }

  public int round(long slot) {
    return Math.floorMod(slot - leadIn, rounds) * spacingInverse % rounds;
  }

  /** The group in this slot, or {@link #IDLE}. */
  public long group(long slot) {
    long group = (slot - leadIn - (long) round(slot) * spacing) / rounds;
    return group >= 0 && group < groups ? group : IDLE;
  }

  public long slot(long group, int round) {
    return leadIn + group * rounds + (long) round * spacing;
  }

  /** When a slot is due, from the start of the stream. */
  public long dueNanos(long slot) {
    return (long) (slot * slotNanos);
  }

  /** The most groups that have begun and not ended. */
  public int groupsInFlight() {
    return (int) ((rounds - 1L) * spacing / rounds) + 1;
  }
}
