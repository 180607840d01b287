package backchannel.coding.crc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CrcTest {
  /** The check values of CRC-16/XMODEM and CRC-24/LTE-A. */
  @Test
  void givesTheUsualCheckValues() {
    byte[] text = "123456789".getBytes(US_ASCII);
    byte[] bits = new byte[8 * text.length];
    for (int i = 0; i < bits.length; i++) {
      bits[i] = (byte) ((text[i / 8] >> (7 - i % 8)) & 1);
    }
    assertThat(Crc.CRC16.parity(bits, bits.length)).isEqualTo(0x31C3);
    assertThat(Crc.CRC24A.parity(bits, bits.length)).isEqualTo(0xCDE703);
  }

  @Test
  void makesAMultipleOfTheStandardsPolynomialAndFindsEachWrongBit() {
    check(Crc.CRC11, 11, 10, 9, 5, 0);
    check(Crc.CRC16, 16, 12, 5, 0);
    check(Crc.CRC24A, 24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0);
  }

  private static void check(Crc crc, int... powers) {
    assertThat(crc.length()).isEqualTo(powers[0]);
    Random random = new Random(1);
    for (int count = 0; count < 50; count++) {
      byte[] bits = new byte[count + crc.length()];
      for (int i = 0; i < bits.length; i++) {
        bits[i] = (byte) random.nextInt(2);
      }
      byte[] message = Arrays.copyOf(bits, count);
      crc.append(bits, count);
      assertThat(Arrays.copyOf(bits, count)).isEqualTo(message);
      assertThat(remainder(bits, powers)).containsOnly(0);
      assertThat(crc.matches(bits, count)).isTrue();
      for (int i = 0; i < bits.length; i++) {
        bits[i] ^= 1;
        assertThat(crc.matches(bits, count)).isFalse();
        bits[i] ^= 1;
      }
    }
  }

  /** Long division. */
  private static byte[] remainder(byte[] bits, int[] powers) {
    byte[] rest = bits.clone();
    for (int i = 0; i + powers[0] < rest.length; i++) {
      if (rest[i] == 1) {
        for (int power : powers) {
          rest[i + powers[0] - power] ^= 1;
        }
      }
    }
    return rest;
  }
}
