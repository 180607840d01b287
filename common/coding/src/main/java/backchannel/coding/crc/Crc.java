package backchannel.coding.crc;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A CRC of TS 38.212 §5.1, on bits held one to a byte. The first bit is the highest power, and the
 * register starts at zero, so a frame of zeros passes. Any thread may use one.
 */
public final class Crc {
  /** D¹¹ + D¹⁰ + D⁹ + D⁵ + 1. */
  public static final Crc CRC11 = new Crc(11, 0x621);

  /** D¹⁶ + D¹² + D⁵ + 1. */
  public static final Crc CRC16 = new Crc(16, 0x1021);

  /** D²⁴ + D²³ + D¹⁸ + D¹⁷ + D¹⁴ + D¹¹ + D¹⁰ + D⁷ + D⁶ + D⁵ + D⁴ + D³ + D + 1. */
  public static final Crc CRC24A = new Crc(24, 0x864CFB);

  private static final VarHandle EIGHT_BITS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Multiplying eight bits by this gathers them in the top byte, the first one highest. */
  private static final long GATHER = 0x8040201008040201L;

  private final int length;

  // The register is kept at the top of an int, so one loop serves every length.
  private final int polynomial;
  private final int[] afterEightShifts = new int[256];

  private Crc(int length, int lowerTerms) {
    this.length = length;
    polynomial = lowerTerms << (Integer.SIZE - length);
    for (int top = 0; top < afterEightShifts.length; top++) {
      int register = top << 24;
      for (int i = 0; i < Byte.SIZE; i++) {
        register = shift(register);
      }
      afterEightShifts[top] = register;
    }
  }

  /** The parity bits that it adds. */
  public int length() {
    return length;
  }

  /** The parity of the first {@code count} bits, with the first parity bit highest. */
  public int parity(byte[] bits, int count) {
    int register = 0;
    int i = 0;
    for (; i + Byte.SIZE <= count; i += Byte.SIZE) {
      int packed = (int) (((long) EIGHT_BITS.get(bits, i) * GATHER) >>> 56);
      register = (register << 8) ^ afterEightShifts[(register >>> 24) ^ packed];
    }
    for (; i < count; i++) {
      register = shift(register ^ (bits[i] << 31));
    }
    return register >>> (Integer.SIZE - length);
  }

  /** Writes the parity of the first {@code count} bits after them. */
  public void append(byte[] bits, int count) {
    int parity = parity(bits, count);
    for (int i = 0; i < length; i++) {
      bits[count + i] = (byte) ((parity >> (length - 1 - i)) & 1);
    }
  }

  /** Whether the first {@code count} bits are followed by their parity. */
  public boolean matches(byte[] bits, int count) {
    return parity(bits, count + length) == 0;
  }

  private int shift(int register) {
    return (register << 1) ^ ((register >> 31) & polynomial);
  }
}
