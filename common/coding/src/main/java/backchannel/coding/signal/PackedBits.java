package backchannel.coding.signal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Takes bits that are held one to a byte eight at a time. When packed, the first is highest. */
public final class PackedBits {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Multiplying by this gathers a word's bits in its top byte, or spreads a byte's over a word. */
  private static final long DIAGONAL = 0x8040201008040201L;

  private static final long LOW_BIT_OF_EACH_BYTE = 0x0101010101010101L;

  private PackedBits() {}

  /** Eight bytes as they are, with the first one lowest. */
  public static long word(byte[] bits, int from) {
    return (long) WORDS.get(bits, from);
  }

  /** Eight bits as a number from 0 to 255. */
  public static int pack(byte[] bits, int from) {
    return (int) ((word(bits, from) * DIAGONAL) >>> 56);
  }

  /** Writes the low eight bits of {@code packed}. */
  public static void unpack(int packed, byte[] bits, int from) {
    WORDS.set(bits, from, (((packed & 0xFF) * DIAGONAL) >>> 7) & LOW_BIT_OF_EACH_BYTE);
  }
}
