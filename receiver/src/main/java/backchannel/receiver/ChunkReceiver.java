package backchannel.receiver;

import backchannel.phy.payload.ChunkFormat;
import backchannel.phy.payload.ChunkWindow;
import backchannel.phy.payload.FrameSink;
import java.nio.ByteBuffer;

/** Checks the chunk in each frame, and keeps it the first time that it comes. */
abstract class ChunkReceiver implements FrameSink {
  private final ChunkFormat format;
  private final ChunkWindow arrived = new ChunkWindow();
  private long bytes;

  ChunkReceiver(ChunkFormat format) {
    this.format = format;
  }

  /** Whether that chunk can be kept. */
  boolean hasRoom(long chunk) {
    return true;
  }

  /** Keeps a new chunk, and returns how many of the user's bytes it has. */
  abstract int keep(long frame, long chunk, ByteBuffer content);

  /** The chunks that have come with none missing before them. */
  final long chunksInOrder() {
    return arrived.firstMissing();
  }

  @Override
  public final int accept(long frame, byte[] decoded, byte[] sent) {
    long chunk = format.open(frame, decoded, arrived.firstMissing());
    if (chunk < 0 || arrived.beyond(chunk) || !hasRoom(chunk)) {
      return DAMAGED;
    }
    if (arrived.add(chunk)) {
      bytes += keep(frame, chunk, format.content(chunk));
    }
    System.arraycopy(decoded, 0, sent, 0, sent.length);
    return 0;
  }

  @Override
  public final long bytesDelivered() {
    return bytes;
  }
}
