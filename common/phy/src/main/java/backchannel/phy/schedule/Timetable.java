package backchannel.phy.schedule;

import backchannel.phy.slot.Turn;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * What each slot of the fixed schedule holds, which both ends know with no header.
 *
 * <p>Feedback takes many slots to return, so groups are interleaved. A group of P slots begins
 * every P slots, and its steps follow at offsets that all differ modulo P, so every slot is used
 * once. Each takes the first such offset that leaves a spacing D after the stage before. With N
 * rounds of one slot each and a D that is coprime to N, round k of group g therefore goes in slot
 * g·N + k·D. In half duplex, only the slots of the transmitter's turns count in all this.
 */
public final class Timetable {
  private final Schedule schedule;
  private final Turn turn;
  private final long leadIn;
  private final long[] offsets;

  /** By offset, modulo their number. */
  private final int[] steps;

  public Timetable(Schedule schedule) {
    this.schedule = schedule;
    turn = schedule.turns().forward();
    leadIn = turn.count(schedule.leadIn());
    offsets = offsets(schedule.sequence(), (int) turn.count(schedule.spacing()));
    steps = new int[offsets.length];
    for (int step = 0; step < steps.length; step++) {
      steps[(int) (offsets[step] % steps.length)] = step;
    }
  }

  private static long[] offsets(SlotSequence sequence, int spacing) {
    long[] offsets = new long[sequence.slots()];
    BitSet taken = new BitSet();
    for (int step = 0; step < offsets.length; step++) {
      long offset = step == 0 ? 0 : offsets[step - 1] + (sequence.part(step) == 0 ? spacing : 1);
      while (taken.get((int) (offset % offsets.length))) {
        offset++;
      }
      taken.set((int) (offset % offsets.length));
      offsets[step] = offset;
    }
    return offsets;
  }

  /** Whether that spacing uses every slot, and leaves room for each answer that the code takes. */
  static boolean exists(SlotSequence sequence, Turns turns, int spacing) {
    if (ArithmeticUtils.gcd(spacing, sequence.slots()) != 1) {
      return false;
    }
    long[] offsets = offsets(sequence, spacing);
    return IntStream.range(0, offsets.length)
        .filter(sequence::needsFeedback)
        .allMatch(step -> turns.hasWholeAnswer(turns.forward().slot(offsets[step])));
  }

  static long lastOffset(SlotSequence sequence, int spacing) {
    return offsets(sequence, spacing)[sequence.slots() - 1];
  }

  public int step(long slot) {
    return steps[Math.floorMod(turn.count(slot) - leadIn, steps.length)];
  }

  /** The group in this slot, or {@link SlotHeader#IDLE}. */
  public long group(long slot) {
    long group = (turn.count(slot) - leadIn - offsets[step(slot)]) / steps.length;
    return turn.onAir(slot) && group >= 0 && group < schedule.groups() ? group : SlotHeader.IDLE;
  }

  public long slot(long group, int step) {
    return turn.slot(leadIn + group * steps.length + offsets[step]);
  }

  /** Fills the header with what the slot holds. */
  public SlotHeader look(long slot, SlotHeader header) {
    return header.set(group(slot), step(slot));
  }
}
