package backchannel.receiver;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSink;
import backchannel.transport.end.Endpoint;
import backchannel.transport.process.StandardStreams;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where the receiver puts what it carries. */
public interface PayloadSink extends AutoCloseable {
  PayloadSink TEST_BITS = (context, payload) -> context.frames().testBits();

  /** What {@code --receive} names, or a check of test bits if it is null. */
  static PayloadSink open(@Nullable Endpoint to) {
    if (to instanceof Endpoint.File file) {
      return new FileTarget(file.path());
    }
    if (to instanceof Endpoint.Udp address) {
      return new DatagramTarget(address);
    }
    if (to != null) {
      throw new BadInputException("Cannot receive into " + to + ".");
    }
    return TEST_BITS;
  }

  /** The same for a command that may be given a pipe. */
  static PayloadSink open(@Nullable Endpoint to, StandardStreams streams) {
    return to instanceof Endpoint.Pipe
        ? new PipeSink(streams.output(), "standard output")
        : open(to);
  }

  /** Begins to take what the transmitter has announced, from a stream. */
  FrameSink over(PayloadContext context, Payload payload);

  /** What it takes. Only the transmitter knows the size. */
  default Payload payload() {
    return Payload.TEST_BITS;
  }

  @Override
  default void close() throws IOException {}
}
