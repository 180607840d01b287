package backchannel.lab.launch;

import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Role;
import backchannel.transport.process.PipeReply;
import backchannel.transport.process.RoleReport;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes this process's standard streams for the ends that ask. Each direction has a
 * thread, so a writer or a reader that pauses holds up nothing else.
 */
final class PipeRelay implements AutoCloseable {
  private static final byte[] NO_BYTES = {};

  private final @Nullable ReadableByteChannel input;
  private final @Nullable WritableByteChannel output;
  private final ExecutorService reader = RoleProcess.worker("input");
  private final ExecutorService writer = RoleProcess.worker("output");
  private @Nullable String writeFailure;

  /** A stream that the user did not name is null, and no role can reach it. */
  PipeRelay(@Nullable ReadableByteChannel input, @Nullable WritableByteChannel output) {
    this.input = input;
    this.output = output;
  }

  /** Serves the report, if it is a request for one of the streams. */
  void serve(Role role, RoleReport report, RoleProcess process) {
    if (role == Role.TRANSMITTER && input != null && report instanceof RoleReport.Read read) {
      reader.execute(() -> process.tell(PipeReply.PREFIX, read(input, read.maxBytes())));
    }
    if (role == Role.RECEIVER && output != null && report instanceof RoleReport.Write write) {
      writer.execute(
          () -> {
            write(output, ByteBuffer.wrap(write.bytes()));
            if (write.last()) {
              process.tell(PipeReply.PREFIX, new PipeReply(NO_BYTES, writeFailure));
            }
          });
    }
  }

  private static PipeReply read(ReadableByteChannel from, int maxBytes) {
    ByteBuffer bytes = ByteBuffer.allocate(maxBytes);
    try {
      from.read(bytes);
      return new PipeReply(Arrays.copyOf(bytes.array(), bytes.position()), null);
    } catch (IOException e) {
      return new PipeReply(NO_BYTES, Failures.reason(e));
    }
  }

  /** Nothing is written after a failure, or the stream would have a hole. */
  private void write(WritableByteChannel to, ByteBuffer bytes) {
    try {
      while (writeFailure == null && bytes.hasRemaining()) {
        to.write(bytes);
      }
    } catch (IOException e) {
      writeFailure = Failures.reason(e);
    }
  }

  @Override
  public void close() {
    reader.shutdown();
    writer.shutdown();
  }
}
