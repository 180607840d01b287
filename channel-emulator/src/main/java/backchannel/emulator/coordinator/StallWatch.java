package backchannel.emulator.coordinator;

import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.schedule.Schedule;
import java.util.function.LongSupplier;

/** Finds a stream that has stopped moving, though both ends may still answer pings. */
final class StallWatch {
  /** How long frames may stop coming, beyond the time that the schedule can take. */
  private static final long REALTIME_NANOS = 3_500_000_000L;

  /** A plug-in in Python is named first, after five minutes. */
  private static final long VIRTUAL_NANOS = 330_000_000_000L;

  private final LongSupplier progress;
  private final long limitNanos;
  private long progressSeen;
  private long stalledNanos;

  /** A counted group is progress, and so is a healthy pause. On the virtual clock any slot is. */
  StallWatch(Schedule schedule, FrameCounter counter) {
    long frameSlots =
        schedule.sequence().slots() * (1 + (long) schedule.transmissions() * schedule.spacing());
    progress =
        schedule.realtime()
            ? () -> counter.groupsCounted() + counter.pauseProgress()
            : () -> counter.groupsCounted() + counter.pauseProgress() + counter.slotsTold();
    limitNanos =
        schedule.realtime()
            ? REALTIME_NANOS
                + schedule.patienceNanos()
                + schedule.dueNanos(schedule.leadIn() + frameSlots)
            : VIRTUAL_NANOS;
  }

  /** Whether it has stalled, now that this much more time has been spent waiting. */
  boolean stalled(long waitedNanos) {
    long now = progress.getAsLong();
    stalledNanos = now > progressSeen ? 0 : stalledNanos + waitedNanos;
    progressSeen = now;
    return stalledNanos > limitNanos;
  }

  RunFailedException failure() {
    return new RunFailedException(
        String.format(
            "No frame has come through for %.0f s, though the transmitter and the receiver both answer: the samples are blocked on their way, a code is stuck, or a machine is overloaded.",
            limitNanos / 1e9));
  }
}
