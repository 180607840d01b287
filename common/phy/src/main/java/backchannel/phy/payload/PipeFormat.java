package backchannel.phy.payload;

import java.util.Arrays;

/**
 * How chunks carry a stream whose length nobody knows. Each has as many of its bytes as there were,
 * then a mark that says whether it is the last, then zeros.
 */
public final class PipeFormat {
  private static final int MARK_BYTES = 1;
  private static final byte MORE = 1;
  private static final byte LAST = 2;

  /** Enough for the fastest link while an acknowledgement goes round. */
  private static final int WINDOW_BYTES = 4 << 20;

  private static final int MIN_WINDOW_CHUNKS = 16;
  private static final int MAX_WINDOW_CHUNKS = 1 << 17;

  private final ChunkFormat chunks;
  private final int windowChunks;

  public PipeFormat(int infoBits, long seed) {
    requireRoom(infoBits);
    chunks = new ChunkFormat(infoBits, seed, Long.MAX_VALUE / 2);
    windowChunks =
        Math.max(MIN_WINDOW_CHUNKS, Math.min(MAX_WINDOW_CHUNKS, WINDOW_BYTES / chunkBytes()));
  }

  /** Refuses frames that cannot hold the header, the mark and one byte. */
  public static void requireRoom(int infoBits) {
    ChunkFormat.requireRoom(infoBits, "a pipe", MARK_BYTES);
  }

  public ChunkFormat chunks() {
    return chunks;
  }

  public int chunkBytes() {
    return chunks.chunkBytes();
  }

  /** The most of the stream's bytes that a chunk holds. */
  public int capacity() {
    return chunkBytes() - MARK_BYTES;
  }

  /** The chunks that each end keeps. None is sent that is so far ahead of what has been written. */
  public int windowChunks() {
    return windowChunks;
  }

  /** Room for a window, in which each chunk has its {@link #place}. */
  public byte[] newWindow() {
    return new byte[windowChunks * chunkBytes()];
  }

  public int place(long chunk) {
    return (int) (chunk % windowChunks) * chunkBytes();
  }

  /** Completes a chunk that has been given that many bytes. */
  public void finish(byte[] window, long chunk, int length, boolean last) {
    int place = place(chunk);
    window[place + length] = last ? LAST : MORE;
    Arrays.fill(window, place + length + MARK_BYTES, place + chunkBytes(), (byte) 0);
  }

  /** The stream's bytes in that chunk. */
  public int length(byte[] window, long chunk) {
    int place = place(chunk);
    int length = capacity();
    while (length > 0 && window[place + length] == 0) {
      length--;
    }
    return length;
  }

  public boolean isLast(byte[] window, long chunk) {
    return window[place(chunk) + length(window, chunk)] == LAST;
  }
}
