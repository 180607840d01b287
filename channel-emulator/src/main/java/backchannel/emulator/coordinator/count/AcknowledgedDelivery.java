package backchannel.emulator.coordinator.count;

import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.AirInterface;
import backchannel.transport.control.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows a payload that must arrive whole: which frames must go again, and when to give up. */
abstract class AcknowledgedDelivery extends Delivery {
  /** At a frame error rate of 0.95, this many in a row happen once in 10¹¹ tries. */
  private static final int HOPELESS_RUN = 500;

  /** Late and lost slots come in bursts, so only a far longer run of them is hopeless. */
  private static final double OUTAGE_SECONDS = 10;

  private final String noun;
  private final long outageFrames;
  private final List<Long> failed = new ArrayList<>();
  private long framesJudged;
  private long framesTold;
  private long bytesReceived;
  private int errorsInARow;
  private long failuresInARow;
  private @Nullable String sha256;

  AcknowledgedDelivery(AirInterface air, String noun) {
    double groups = 1e9 * OUTAGE_SECONDS / air.schedule().groupNanos();
    outageFrames = Math.max(HOPELESS_RUN, Math.round(groups)) * air.layout().frames();
    this.noun = noun;
  }

  /** How much has arrived, to follow "after". */
  abstract String share();

  final long framesJudged() {
    return framesJudged;
  }

  final long bytesReceived() {
    return bytesReceived;
  }

  /** Null until it has been handed over. */
  final @Nullable String sha256() {
    return sha256;
  }

  @Override
  final boolean frame(long frame, GroupRecord group, int place) {
    framesJudged = frame + 1;
    // In frame order, so that every frame that was needed is counted, however early it came.
    bytesReceived += group.frames[place].bytesDelivered;
    if (!group.frames[place].wrong()) {
      errorsInARow = 0;
      failuresInARow = 0;
    } else {
      failed.add(frame);
      failuresInARow++;
      errorsInARow += group.dropped() || group.disturbed() ? 0 : 1;
    }
    return endsCount() || errorsInARow >= HOPELESS_RUN || failuresInARow >= outageFrames;
  }

  /** Whether the frame that was just counted should be the last. */
  boolean endsCount() {
    return false;
  }

  @Override
  public final void acknowledge(Consumer<Message.Acknowledgements> transmitter) {
    if (framesJudged > framesTold) {
      framesTold = framesJudged;
      transmitter.accept(new Message.Acknowledgements(framesJudged, List.copyOf(failed)));
      failed.clear();
    }
  }

  @Override
  public final void conclude(Supplier<String> handOver) {
    if (whole()) {
      sha256 = handOver.get();
      return;
    }
    String gaveUp = "Gave up on the " + noun + " after " + share() + ", because ";
    if (errorsInARow >= HOPELESS_RUN) {
      throw new RunFailedException(
          gaveUp
              + HOPELESS_RUN
              + " frames in a row failed their CRC: the channel is too noisy for this code. Raise forward.ebn0_db, or choose a stronger code.");
    }
    if (failuresInARow >= outageFrames) {
      throw new RunFailedException(
          gaveUp
              + "no frame arrived in "
              + failuresInARow
              + " tries, most of them with a late or lost slot. Raise stream.margin, or see to the loss.");
    }
    throw new RunFailedException(
        "The experiment's stop came after "
            + share()
            + " of the "
            + noun
            + "; remove the keys under stop to carry all of it.");
  }
}
