package backchannel.coding.signal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Test bits, one to a byte. */
public final class RandomBits {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long LOW_BIT_OF_EACH_BYTE = 0x0101010101010101L;

  private RandomBits() {}

  /** Fills the array with zeros and ones. A shorter array gets the start of a longer one's bits. */
  public static void fill(long seed, long stream, long index, byte[] bits) {
    long key = Seeds.derive(seed, stream, index);
    int start = 0;
    for (; start <= bits.length - Long.SIZE; start += Long.SIZE) {
      long word = Seeds.at(key, start);
      for (int shift = 0; shift < 8; shift++) {
        LONGS.set(bits, start + 8 * shift, (word >>> shift) & LOW_BIT_OF_EACH_BYTE);
      }
    }
    long word = Seeds.at(key, start);
    for (int i = 0; i < bits.length - start; i++) {
      bits[start + i] = (byte) ((word >>> (i / 8 + 8 * (i % 8))) & 1);
    }
  }
}
