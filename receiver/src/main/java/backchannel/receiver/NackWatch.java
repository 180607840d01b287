package backchannel.receiver;

import backchannel.phy.schedule.Schedule;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongConsumer;

/**
 * Finds the groups whose NACK the transmitter took for an ACK, so that nothing waits for them for
 * ever. Such a group leaves the window unheard; or the transmitter leaves slot after slot idle,
 * which it never does while it owes a transmission.
 */
final class NackWatch {
  private final long patienceSlots;
  private final LongConsumer onAbandoned;

  /** The groups whose next transmission has not begun, in the order of their stop signals. */
  private final Deque<OpenGroup> awaited = new ArrayDeque<>();

  private long idleSlots;
  private long idleSlotsAtRepeat;

  /** {@code onAbandoned} is told of each group that does not come again, whatever its signal. */
  NackWatch(Schedule schedule, LongConsumer onAbandoned) {
    patienceSlots = schedule.nackPatienceSlots();
    this.onAbandoned = onAbandoned;
  }

  /** The group has gone to be decoded, and is to be sent again if that fails. */
  void mayBeNacked(OpenGroup group) {
    group.idleSlotsAtNack = idleSlots;
    awaited.add(group);
  }

  /** The group's next transmission has begun. */
  void resumed(OpenGroup group) {
    awaited.remove(group);
  }

  /** The group has left the transmitter's window. */
  void closed(OpenGroup group) {
    if (awaited.remove(group)) {
      onAbandoned.accept(group.number());
    }
  }

  /** A slot has come again, so answers are lost or late, and any NACK may be among them. */
  void repeat() {
    idleSlotsAtRepeat = idleSlots;
  }

  void idle() {
    idleSlots++;
    while (!awaited.isEmpty()
        && idleSlots - Math.max(idleSlotsAtRepeat, awaited.element().idleSlotsAtNack)
            >= patienceSlots) {
      onAbandoned.accept(awaited.remove().number());
    }
  }
}
