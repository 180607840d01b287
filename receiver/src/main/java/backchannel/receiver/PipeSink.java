package backchannel.receiver;

import backchannel.experiment.Payload;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.payload.PipeFormat;
import backchannel.phy.payload.Sha256;
import backchannel.phy.slot.Written;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.security.MessageDigest;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a stream in order as it comes. It writes on a thread of its own, so a reader that is slow
 * holds up no slot: the transmitter hears what has been {@link Written}, and stays within a window
 * of that.
 */
public final class PipeSink implements PayloadSink {
  private static final int BATCH_BYTES = 1 << 18;

  /** Between small writes, so that a fast link does not cost a write for every frame. */
  private static final long GATHER_MILLIS = 2;

  private static final long POLL_NANOS = 1_000_000;

  private final WritableByteChannel output;
  private final String name;
  private final Consumer<String> whenWhole;
  private volatile boolean closed;
  private @Nullable Thread writer;

  /** {@code name} is for messages. The channel stays its owner's to close. */
  public PipeSink(WritableByteChannel output, String name) {
    this(output, name, sha256 -> {});
  }

  /** {@code whenWhole} is given the digest of a stream that has passed its check. */
  PipeSink(WritableByteChannel output, String name, Consumer<String> whenWhole) {
    this.output = output;
    this.name = name;
    this.whenWhole = whenWhole;
  }

  @Override
  public Payload payload() {
    return Payload.PIPE;
  }

  @Override
  public FrameSink over(PayloadContext context, Payload payload) {
    Transfer transfer = new Transfer(context.frames().pipe());
    writer = new Thread(transfer::writeUntilEnd, "output");
    writer.setDaemon(true);
    writer.start();
    return transfer;
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(writer);
  }

  private final class Transfer extends ChunkReceiver {
    private final PipeFormat format;
    private final byte[] window;
    private long newestFrame;
    private volatile long framesNeeded;
    private volatile long chunksReady;
    private volatile Written written = Written.NOTHING;
    private volatile String sha256 = "";
    private volatile @Nullable Exception failure;

    Transfer(PipeFormat format) {
      super(format.chunks());
      this.format = format;
      window = format.newWindow();
    }

    /** Only a recording ever waits here, since it cannot be asked to slow down. */
    @Override
    boolean hasRoom(long chunk) {
      long leastWritten = chunk + 1 - format.windowChunks();
      awaitWritten(Math.min(leastWritten, chunksReady));
      return written.chunks() >= leastWritten;
    }

    private void awaitWritten(long chunks) {
      while (written.chunks() < chunks && !written().whole() && !closed) {
        LockSupport.parkNanos(POLL_NANOS);
      }
    }

    @Override
    int keep(long frame, long chunk, ByteBuffer content) {
      content.get(window, format.place(chunk), format.chunkBytes());
      newestFrame = Math.max(newestFrame, frame);
      framesNeeded = newestFrame + 1;
      if (chunksInOrder() > chunksReady) {
        chunksReady = chunksInOrder();
        LockSupport.unpark(writer);
      }
      return format.length(window, chunk);
    }

    void writeUntilEnd() {
      MessageDigest digest = Sha256.start();
      ByteBuffer batch = ByteBuffer.allocate(BATCH_BYTES + format.capacity());
      long chunk = 0;
      long bytes = 0;
      boolean last = false;
      try {
        while (!last && !closed) {
          if (chunk == chunksReady) {
            LockSupport.park();
            continue;
          }
          for (batch.clear();
              !last && chunk < chunksReady && batch.position() < BATCH_BYTES;
              chunk++) {
            batch.put(window, format.place(chunk), format.length(window, chunk));
            last = format.isLast(window, chunk);
          }
          digest.update(batch.flip());
          bytes += batch.limit();
          for (batch.rewind(); batch.hasRemaining(); ) {
            output.write(batch);
          }
          sha256 = last ? Sha256.finish(digest) : "";
          written = new Written(chunk, bytes, framesNeeded, last);
          Thread.sleep(batch.limit() < BATCH_BYTES ? GATHER_MILLIS : 0);
        }
      } catch (IOException | InterruptedException | RuntimeException e) {
        failure = e;
      }
    }

    @Override
    public Written written() {
      Exception e = failure;
      if (e != null) {
        throw new RunFailedException("Cannot write " + name + ": " + Failures.reason(e) + ".", e);
      }
      return written;
    }

    @Override
    public Written flush() {
      awaitWritten(chunksReady);
      return written();
    }

    @Override
    public void commit(String sent) {
      if (!written.whole() || !sha256.equals(sent)) {
        throw new RunFailedException(
            "The stream that arrived does not have the SHA-256 of the one sent.");
      }
      whenWhole.accept(sent);
    }
  }
}
