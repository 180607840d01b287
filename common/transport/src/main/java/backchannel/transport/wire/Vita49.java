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

  /** The same type with a slot's prologue. It carries ideal stop flags, in place of samples. */
  private static final int FLAGS = EXTENSION_DATA | SIGNAL_DATA | OTHER_TIMESTAMP;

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

  /** That of a packet with so many words of flags, each as long as a sample. */
  static int flagsHeader(long packetCount, int words) {
    return FLAGS | header(packetCount, words, true);
  }

  static boolean holdsFlags(int header) {
    return isType(header, FLAGS);
  }

  static boolean isType(int header, int type) {
    return (header & FIXED_BITS) == type;
  }

  /** The samples or words that follow this header, or -1 if it is not one of ours. */
  static int samples(int header, boolean slotHeaders) {
    int payload = (header & 0xffff) * 4 - prologueBytes(slotHeaders);
    boolean ours = isType(header, type(slotHeaders)) || (slotHeaders && holdsFlags(header));
    return ours && payload >= 0 && payload % SAMPLE_BYTES == 0 ? payload / SAMPLE_BYTES : -1;
  }
}
