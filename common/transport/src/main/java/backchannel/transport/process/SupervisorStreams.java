package backchannel.transport.process;

import backchannel.experiment.document.Json;
import backchannel.transport.control.Inbox;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.function.Consumer;

/**
 * The supervisor's standard streams, reached through the lines that it shares with a role. So they
 * are as private as those lines, here or over ssh. The role awaits the answer to one request before
 * it makes the next, so neither side ever has to stop reading lines.
 */
final class SupervisorStreams implements StandardStreams, ByteChannel {
  /** As base 64 these fit in the 4096 bytes that a pipe takes without mixing in another's print. */
  private static final int LINE_BYTES = 3000;

  private final Consumer<RoleReport> supervisor;
  private final Inbox<String> replies = new Inbox<>();

  SupervisorStreams(Consumer<RoleReport> supervisor) {
    this.supervisor = supervisor;
  }

  /** Takes a {@link PipeReply}, as JSON. */
  void answer(String reply) {
    replies.post(reply);
  }

  @Override
  public ReadableByteChannel input() {
    return this;
  }

  @Override
  public WritableByteChannel output() {
    return this;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    supervisor.accept(new RoleReport.Read(into.remaining()));
    byte[] bytes = awaitReply();
    into.put(bytes);
    return bytes.length == 0 ? -1 : bytes.length;
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    int count = from.remaining();
    do {
      byte[] bytes = new byte[Math.min(LINE_BYTES, from.remaining())];
      from.get(bytes);
      supervisor.accept(new RoleReport.Write(bytes, !from.hasRemaining()));
    } while (from.hasRemaining());
    var unused = awaitReply();
    return count;
  }

  private byte[] awaitReply() throws IOException {
    PipeReply reply = Json.MAPPER.readValue(replies.take(), PipeReply.class);
    if (reply.failure() != null) {
      throw new IOException(reply.failure());
    }
    return reply.bytes();
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void close() {}
}
