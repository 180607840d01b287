package backchannel.emulator.coordinator.count;

import backchannel.experiment.Payload;
import backchannel.experiment.result.Result;
import backchannel.phy.design.AirInterface;
import backchannel.phy.slot.TrafficJournal;
import backchannel.phy.slot.Written;
import backchannel.transport.control.Message;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows a payload through the counter. This one is that of test bits, of which nothing is sent
 * again and nothing is handed over.
 */
public class Delivery extends FrameCounter.Reader {
  Delivery() {}

  static Delivery of(Payload payload, AirInterface air, EndClocks clocks, TrafficRows rows) {
    return switch (payload.kind()) {
      case DATAGRAMS -> new DatagramDelivery(air, clocks, rows);
      case TEST_BITS -> new Delivery();
      case FILE -> new FileDelivery(air, payload.bytes());
      case PIPE -> new PipeDelivery(air, payload.bytes());
    };
  }

  /** Tells the transmitter the fate of the frames that were counted since the last call. */
  public void acknowledge(Consumer<Message.Acknowledgements> transmitter) {}

  /** Learns what the receiver has written of a pipe. */
  public void written(Written soFar) {}

  /** Whether all has arrived, so that the run need not go on. */
  public boolean whole() {
    return false;
  }

  /**
   * Ends the delivery once counting has stopped.
   *
   * @param handOver has the receiver check its copy and give it to the user, and returns its digest
   * @throws RunFailedException if the payload has not arrived whole
   */
  public void conclude(Supplier<String> handOver) {}

  /** The share of the run that is done, given that of the experiment's stop. */
  double fraction(double ofStop) {
    return ofStop;
  }

  Result.@Nullable Pipe pipe() {
    return null;
  }

  Result.@Nullable FileTransfer transfer() {
    return null;
  }

  Result.@Nullable Traffic traffic(Tally tally) {
    return null;
  }

  /** Where the ends' entries about datagrams go. */
  public TrafficJournal journal() {
    return TrafficJournal.NONE;
  }

  List<String> warnings() {
    return List.of();
  }
}
