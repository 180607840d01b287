package backchannel.transmitter;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.slot.Clock;
import backchannel.transport.end.Endpoint;
import backchannel.transport.process.StandardStreams;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the transmitter gets what it carries. */
public interface PayloadSource extends AutoCloseable {
  PayloadSource TEST_BITS = context -> context.frames().testBits();

  /** What {@code --send} names, or test bits if it is null. */
  static PayloadSource open(@Nullable Endpoint from) {
    if (from instanceof Endpoint.File file) {
      return new FileSource(file.path());
    }
    if (from instanceof Endpoint.Udp address) {
      return new DatagramSource(address, Clock.SYSTEM);
    }
    if (from != null) {
      throw new BadInputException("Cannot send " + from + ".");
    }
    return TEST_BITS;
  }

  /** The same for a command that may be given a pipe. */
  static PayloadSource open(@Nullable Endpoint from, StandardStreams streams) {
    return from instanceof Endpoint.Pipe
        ? new PipeSource(streams.input(), "standard input")
        : open(from);
  }

  /** The same source, for what the two ends turned out to carry: a file can go as a pipe. */
  default PayloadSource as(Payload carried) {
    return this;
  }

  /** Begins to send it in a stream. */
  FrameSource over(PayloadContext context);

  /** What its user should be told as soon as it is open. */
  default Optional<String> warning() {
    return Optional.empty();
  }

  default Payload payload() {
    return Payload.TEST_BITS;
  }

  @Override
  default void close() throws IOException {}
}
