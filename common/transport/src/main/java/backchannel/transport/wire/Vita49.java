package backchannel.transport.wire;

/**
 * The signal data packet of VITA 49: a header word, a stream id, a 64-bit sample count, then
 * big-endian float32 I and Q. Where slots have headers, each packet has its slot's in the integer
 * timestamp, before the count.
 */
final class Vita49 {

  static final int SAMPLE_BYTES = 8;

  /** Type 1 (signal data with a stream id), no class id or trailer, TSI 0, TSF 3 (free running). */
  private static final int SIGNAL_DATA = 0x1030_0000;

  /** TSI 3: an integer timestamp that is neither UTC nor GPS time. */
  private static final int OTHER_TIMESTAMP = 0x00c0_0000;

  /** Type 3 (extension data with a stream id), with no timestamp. It carries a ticket. */
  static final int EXTENSION_DATA = 0x3000_0000;

  private static final int FIXED_BITS = 0xfff0_0000;

  private Vita49() {}

  static int prologueBytes(boolean slotHeaders) {
    return slotHeaders ? 20 : 16;
  }

  private static int type(boolean slotHeaders) {
    return slotHeaders ? SIGNAL_DATA | OTHER_TIMESTAMP : SIGNAL_DATA;
  }

  static int header(long packetCount, int samples, boolean slotHeaders) {
    return type(slotHeaders)
        | (int) (packetCount & 0xf) << 16
        | (prologueBytes(slotHeaders) + samples * SAMPLE_BYTES) / 4;
  }

  static boolean isType(int header, int type) {
    return (header & FIXED_BITS) == type;
  }

  /** The samples that follow this header, or -1 if it is not one of ours. */
  static int samples(int header, boolean slotHeaders) {
    int payload = (header & 0xffff) * 4 - prologueBytes(slotHeaders);
    return isType(header, type(slotHeaders)) && payload >= 0 && payload % SAMPLE_BYTES == 0
        ? payload / SAMPLE_BYTES
        : -1;
  }
}
