package backchannel.transmitter;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.payload.FrameSource;
import backchannel.transport.end.Endpoint;
import backchannel.transport.process.StandardStreams;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Where the transmitter gets what it carries. */
public interface PayloadSource extends AutoCloseable {
  PayloadSource TEST_BITS = FrameFormat::testBits;

  /** What {@code --send} names, or test bits if it is null. */
  static PayloadSource open(@Nullable Endpoint from) {
    if (from instanceof Endpoint.File file) {
      return new FileSource(file.path());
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

  /** Begins to send it in such frames. */
  FrameSource over(FrameFormat frames);

  default Payload payload() {
    return Payload.TEST_BITS;
  }

  @Override
  default void close() throws IOException {}
}
