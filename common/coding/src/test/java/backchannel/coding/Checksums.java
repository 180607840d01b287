package backchannel.coding;

import java.util.zip.CRC32;

/** Codewords of a fixed message, whose checksums were taken from other programs' encoders. */
public final class Checksums {
  private Checksums() {}

  /** The CRC-32 of these codes' codewords in turn, one bit to a byte. */
  public static long ofCodewords(Iterable<OuterCode> codes) {
    CRC32 checksum = new CRC32();
    for (OuterCode code : codes) {
      byte[] message = new byte[code.infoBits()];
      for (int i = 0; i < message.length; i++) {
        message[i] = (byte) (Integer.bitCount(i * i + message.length) & 1);
      }
      byte[] codeword = new byte[code.length()];
      code.newEncoder().encode(message, codeword);
      checksum.update(codeword);
    }
    return checksum.getValue();
  }
}
