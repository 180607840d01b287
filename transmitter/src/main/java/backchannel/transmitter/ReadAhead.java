package backchannel.transmitter;

import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.payload.Sha256;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reads an input on a thread of its own, so that its one consumer never waits. When its buffer is
 * full it stops reading, which slows the writer.
 */
final class ReadAhead implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 18;

  private final ReadableByteChannel input;
  private final String name;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private final Thread thread = new Thread(this::readUntilEnd, "input");
  private volatile long bytesRead;
  private volatile long bytesTaken;
  private volatile @Nullable String sha256;
  private volatile @Nullable Exception failure;
  private volatile boolean closed;

  /** {@code name} is for messages. A read must wait until it has something. */
  ReadAhead(ReadableByteChannel input, String name) {
    this.input = input;
    this.name = name;
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  private void readUntilEnd() {
    MessageDigest digest = Sha256.start();
    ByteBuffer view = ByteBuffer.wrap(buffer);
    long total = 0;
    try {
      while (!closed) {
        if (!halfEmpty()) {
          LockSupport.park();
          continue;
        }
        int at = (int) (total % BUFFER_BYTES);
        int end = Math.min(BUFFER_BYTES, at + BUFFER_BYTES / 2);
        int count = input.read(view.limit(end).position(at));
        if (count < 0) {
          sha256 = Sha256.finish(digest);
          return;
        }
        digest.update(buffer, at, count);
        total += count;
        bytesRead = total;
      }
    } catch (IOException | RuntimeException e) {
      failure = e;
    }
  }

  private boolean halfEmpty() {
    return bytesRead - bytesTaken <= BUFFER_BYTES / 2;
  }

  /**
   * Whether there are bytes to take, or else will never be more.
   *
   * @throws RunFailedException if the input cannot be read
   */
  boolean ready() {
    Exception e = failure;
    if (e != null) {
      throw new RunFailedException("Cannot read " + name + ": " + Failures.reason(e) + ".", e);
    }
    return sha256 != null || bytesRead > bytesTaken;
  }

  /** Moves out what there is, up to {@code maxBytes}, and returns how much that was. */
  int take(byte[] into, int offset, int maxBytes) {
    long taken = bytesTaken;
    int count = (int) Math.min(maxBytes, bytesRead - taken);
    int at = (int) (taken % BUFFER_BYTES);
    int first = Math.min(count, BUFFER_BYTES - at);
    System.arraycopy(buffer, at, into, offset, first);
    System.arraycopy(buffer, 0, into, offset + first, count - first);
    bytesTaken = taken + count;
    if (halfEmpty()) {
      LockSupport.unpark(thread);
    }
    return count;
  }

  /** Whether the input has ended, and all of it was taken. */
  boolean exhausted() {
    return sha256 != null && bytesRead == bytesTaken;
  }

  /** That of the whole input, or empty until it has ended. */
  String sha256() {
    return Objects.requireNonNullElse(sha256, "");
  }

  @Override
  public void close() {
    closed = true;
    LockSupport.unpark(thread);
  }
}
