package backchannel.phy.payload;

import backchannel.coding.BadInputException;
import backchannel.coding.signal.RandomBits;
import backchannel.phy.RandomStreams;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * How a frame carries a chunk of a file: a CRC-32 of the rest, the low 32 bits of the chunk's
 * number, and its bytes. All of it is whitened, so that no content changes the transmit power.
 */
public final class ChunkFormat {
  private static final int NUMBER_AT = Integer.BYTES;
  private static final int HEADER_BYTES = 2 * Integer.BYTES;

  private final long seed;
  private final long fileBytes;
  private final byte[] whitening;
  private final byte[] bytes;
  private final ByteBuffer view;
  private final CRC32 crc = new CRC32();

  public ChunkFormat(int infoBits, long seed, long fileBytes) {
    requireRoom(infoBits);
    this.fileBytes = fileBytes;
    this.seed = seed;
    whitening = new byte[infoBits];
    bytes = new byte[whitening.length / Byte.SIZE];
    view = ByteBuffer.wrap(bytes);
  }

  /** Refuses frames that cannot hold the header and one byte. */
  public static void requireRoom(int infoBits) {
    requireRoom(infoBits, "a file", 0);
  }

  static void requireRoom(int infoBits, String payload, int moreHeaderBytes) {
    int least = (HEADER_BYTES + moreHeaderBytes + 1) * Byte.SIZE;
    if (infoBits < least) {
      throw new BadInputException(
          "A frame of "
              + infoBits
              + " information bits is too short to carry "
              + payload
              + ", which needs "
              + least
              + " for the header and one byte; choose a longer outer code.");
    }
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
    return bytes.length - HEADER_BYTES;
  }

  /** The chunk's bytes: to be filled before {@link #seal}, or read after {@link #open}. */
  public ByteBuffer content(long chunk) {
    int length = (int) Math.min(chunkBytes(), fileBytes - position(chunk));
    return view.limit(HEADER_BYTES + length).position(HEADER_BYTES);
  }

  /** Turns the content into the frame's information bits. */
  public void seal(long frame, long chunk, byte[] info) {
    Arrays.fill(bytes, content(chunk).limit(), bytes.length, (byte) 0);
    view.putInt(NUMBER_AT, (int) chunk).putInt(0, checksum());
    RandomBits.fill(seed, RandomStreams.WHITENING, frame, info);
    for (int i = 0; i < bytes.length * Byte.SIZE; i++) {
      info[i] ^= (byte) ((bytes[i >> 3] >> (7 - (i & 7))) & 1);
    }
  }

  /** Reads a frame. Returns the number of its chunk, taken to be near {@code near}, or -1. */
  public long open(long frame, byte[] info, long near) {
    RandomBits.fill(seed, RandomStreams.WHITENING, frame, whitening);
    for (int i = 0; i < bytes.length; i++) {
      int value = 0;
      for (int bit = i * Byte.SIZE; bit < (i + 1) * Byte.SIZE; bit++) {
        value = (value << 1) | (info[bit] ^ whitening[bit]);
      }
      bytes[i] = (byte) value;
    }
    int spare = bytes.length * Byte.SIZE;
    if (view.getInt(0) != checksum()
        || !Arrays.equals(info, spare, info.length, whitening, spare, info.length)) {
      return -1;
    }
    int ahead = view.getInt(NUMBER_AT) - (int) near;
    long chunk = near + ahead;
    return chunk >= 0 && chunk < chunks() ? chunk : -1;
  }

  private int checksum() {
    crc.reset();
    crc.update(bytes, NUMBER_AT, bytes.length - NUMBER_AT);
    return (int) crc.getValue();
  }
}
