package backchannel.phy.payload;

import backchannel.coding.BadInputException;
import backchannel.coding.signal.RandomBits;
import backchannel.phy.RandomStreams;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32;

/**
 * How a frame carries a user's bytes: a CRC-32 of the rest, and then the body. All of it is
 * whitened, so that no content changes the transmit power.
 */
final class FrameEnvelope {
  static final int CRC_BYTES = Integer.BYTES;

  private final long seed;
  private final byte[] whitening;
  private final byte[] bytes;
  private final ByteBuffer view;
  private final CRC32 crc = new CRC32();

  FrameEnvelope(int infoBits, long seed) {
    this.seed = seed;
    whitening = new byte[infoBits];
    bytes = new byte[infoBits / Byte.SIZE];
    view = ByteBuffer.wrap(bytes);
  }

  /** Refuses frames that cannot hold the CRC, a header of so many bytes, and one more. */
  static void requireRoom(int infoBits, int headerBytes, String payload) {
    int least = (CRC_BYTES + headerBytes + 1) * Byte.SIZE;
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

  /** A new view of the body: to be filled before {@link #seal}, or read after {@link #open}. */
  ByteBuffer body() {
    return view.slice(CRC_BYTES, bytes.length - CRC_BYTES);
  }

  /** Turns so many bytes of the body, and zeros after them, into the frame's information bits. */
  void seal(long frame, int bodyBytes, byte[] info) {
    Arrays.fill(bytes, CRC_BYTES + bodyBytes, bytes.length, (byte) 0);
    view.putInt(0, checksum());
    RandomBits.fill(seed, RandomStreams.WHITENING, frame, info);
    for (int i = 0; i < bytes.length * Byte.SIZE; i++) {
      info[i] ^= (byte) ((bytes[i >> 3] >> (7 - (i & 7))) & 1);
    }
  }

  /** Reads a frame's information bits, and tells whether they are right. */
  boolean open(long frame, byte[] info) {
    RandomBits.fill(seed, RandomStreams.WHITENING, frame, whitening);
    for (int i = 0; i < bytes.length; i++) {
      int value = 0;
      for (int bit = i * Byte.SIZE; bit < (i + 1) * Byte.SIZE; bit++) {
        value = (value << 1) | (info[bit] ^ whitening[bit]);
      }
      bytes[i] = (byte) value;
    }
    int spare = bytes.length * Byte.SIZE;
    return view.getInt(0) == checksum()
        && Arrays.equals(info, spare, info.length, whitening, spare, info.length);
  }

  private int checksum() {
    crc.reset();
    crc.update(bytes, CRC_BYTES, bytes.length - CRC_BYTES);
    return (int) crc.getValue();
  }
}
