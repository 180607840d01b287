package backchannel.phy.payload;

import java.nio.ByteBuffer;

/**
 * How a frame carries a chunk of a file: the body of its {@link FrameEnvelope} has the low 32 bits
 * of the chunk's number, and then its bytes.
 */
public final class ChunkFormat {
  private static final int HEADER_BYTES = Integer.BYTES;

  private final long fileBytes;
  private final FrameEnvelope envelope;
  private final ByteBuffer body;

  public ChunkFormat(int infoBits, long seed, long fileBytes) {
    requireRoom(infoBits);
    this.fileBytes = fileBytes;
    envelope = new FrameEnvelope(infoBits, seed);
    body = envelope.body();
  }

  /** Refuses frames that cannot hold the header and one byte. */
  public static void requireRoom(int infoBits) {
    requireRoom(infoBits, "a file", 0);
  }

  static void requireRoom(int infoBits, String payload, int moreHeaderBytes) {
    FrameEnvelope.requireRoom(infoBits, HEADER_BYTES + moreHeaderBytes, payload);
  }

  /** The chunks in the file. An empty file has one. */
  public long chunks() {
    return Math.max(1, (fileBytes + chunkBytes() - 1) / chunkBytes());
  }

  /** Where a chunk starts in the file. */
  public long position(long chunk) {
    return chunk * chunkBytes();
  }

  int chunkBytes() {
    return body.capacity() - HEADER_BYTES;
  }

  /** The chunk's bytes: to be filled before {@link #seal}, or read after {@link #open}. */
  public ByteBuffer content(long chunk) {
    int length = (int) Math.min(chunkBytes(), fileBytes - position(chunk));
    return body.limit(HEADER_BYTES + length).position(HEADER_BYTES);
  }

  /** Turns the content into the frame's information bits. */
  public void seal(long frame, long chunk, byte[] info) {
    envelope.seal(frame, content(chunk).putInt(0, (int) chunk).limit(), info);
  }

  /** Reads a frame. Returns the number of its chunk, taken to be near {@code near}, or -1. */
  public long open(long frame, byte[] info, long near) {
    if (!envelope.open(frame, info)) {
      return -1;
    }
    int ahead = body.getInt(0) - (int) near;
    long chunk = near + ahead;
    return chunk >= 0 && chunk < chunks() ? chunk : -1;
  }
}
