package backchannel.emulator.channel.recording;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a recording from taking the room that the run's other files need. Some is left free for
 * those that grow during the run. As much again is held in a file for those that are written at its
 * end, since free space says nothing of quotas or of other writers.
 */
final class DiskReserve {
  /** A result with the largest matrix fits. */
  private static final long MAX_BYTES = 16 << 20;

  private static final int PIECE_BYTES = 1 << 17;

  private final LongSupplier freeBytes;
  private final long reservedBytes;
  private @Nullable FileChannel held;

  /** What may be written before the disk is asked again. */
  private long allowedBytes;

  DiskReserve(Path folder, LongSupplier freeBytes) {
    this.freeBytes = freeBytes;
    reservedBytes = Math.min(MAX_BYTES, freeBytes.getAsLong() / 4);
    // A disk that compresses would store zeros in no room at all.
    byte[] piece = new byte[PIECE_BYTES];
    new SplittableRandom(0).nextBytes(piece);
    try {
      Path path = folder.resolve("." + UUID.randomUUID() + ".reserve");
      FileChannel file = FileChannel.open(path, CREATE_NEW, WRITE, DELETE_ON_CLOSE);
      held = file;
      for (long left = reservedBytes; left > 0; ) {
        left -= file.write(ByteBuffer.wrap(piece, 0, (int) Math.min(left, PIECE_BYTES)));
      }
    } catch (IOException e) {
      releaseHalf();
    }
  }

  /** Whether so many more bytes of samples may be written. */
  boolean allows(long bytes) {
    // Some file systems report no free space, whatever they have.
    if (allowedBytes < bytes && reservedBytes > 0) {
      allowedBytes = Math.min(freeBytes.getAsLong() - reservedBytes, bytes + reservedBytes / 2);
    }
    allowedBytes -= bytes;
    return allowedBytes >= 0 || reservedBytes == 0;
  }

  /** Makes room for the files that grow, once a write has failed for all the free space. */
  void releaseHalf() {
    try {
      if (held != null) {
        held.truncate(held.size() / 2);
      }
    } catch (IOException e) {
      release();
    }
  }

  void release() {
    try {
      if (held != null) {
        held.close();
      }
    } catch (IOException closedAllTheSame) {
      // Nothing in it was needed.
    }
    held = null;
  }
}
