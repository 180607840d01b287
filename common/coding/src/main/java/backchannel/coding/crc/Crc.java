package backchannel.coding.crc;

import backchannel.coding.signal.PackedBits;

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

  private final int length;

  // The register is kept at the top of an int, so one loop serves every length.
  private final int polynomial;

  /** What each value of each byte of the register comes to after 32 shifts. */
  private final int[] afterWord = new int[Integer.BYTES * 256];

  private Crc(int length, int lowerTerms) {
    this.length = length;
    polynomial = lowerTerms << (Integer.SIZE - length);
    for (int entry = 0; entry < afterWord.length; entry++) {
      int register = (entry % 256) << (Byte.SIZE * (entry / 256));
      for (int i = 0; i < Integer.SIZE; i++) {
        register = shift(register);
      }
      afterWord[entry] = register;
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
    for (; i + Integer.SIZE <= count; i += Integer.SIZE) {
      register =
          afterWord[3 * 256 + ((register >>> 24 ^ PackedBits.pack(bits, i)) & 0xFF)]
              ^ afterWord[2 * 256 + ((register >>> 16 ^ PackedBits.pack(bits, i + 8)) & 0xFF)]
              ^ afterWord[256 + ((register >>> 8 ^ PackedBits.pack(bits, i + 16)) & 0xFF)]
              ^ afterWord[(register ^ PackedBits.pack(bits, i + 24)) & 0xFF];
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
