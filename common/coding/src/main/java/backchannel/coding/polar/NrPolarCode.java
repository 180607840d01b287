package backchannel.coding.polar;

import backchannel.coding.OuterCode;
import backchannel.coding.crc.Crc;
import java.util.Locale;
import java.util.Map;

/** The chain of TS 38.212 §6.3.1 for one segment: a CRC, the polar code, and rate matching. */
final class NrPolarCode implements OuterCode {
  static final Crc CRC = Crc.CRC11;

  private final int infoBits;
  private final int listSize;
  private final RateMatching matching;
  private final MotherCode mother;

  NrPolarCode(int infoBits, int length, int listSize) {
    this.infoBits = infoBits;
    this.listSize = listSize;
    int messageBits = infoBits + CRC.length();
    matching = new RateMatching(messageBits, length);
    mother = new MotherCode(messageBits, matching.barredInputs());
  }

  @Override
  public int infoBits() {
    return infoBits;
  }

  @Override
  public int length() {
    return matching.length();
  }

  @Override
  public Map<String, Object> details() {
    String mode = matching.mode().name().toLowerCase(Locale.ROOT);
    return Map.of(
        "crc_bits", CRC.length(),
        "mother_length", mother.length(),
        "rate_matching", length() == mother.length() ? "none" : mode);
  }

  @Override
  public Encoder newEncoder() {
    byte[] message = new byte[mother.messageBits()];
    long[] packed = new long[MotherCode.words(mother.length())];
    return (info, codeword) -> {
      System.arraycopy(info, 0, message, 0, infoBits);
      CRC.append(message, infoBits);
      mother.encode(message, packed);
      for (int i = 0; i < matching.length(); i++) {
        codeword[i] = MotherCode.bit(packed, matching.sent(i));
      }
    };
  }

  @Override
  public Decoder newDecoder() {
    return new CrcAidedDecoder(CRC, mother, matching, listSize);
  }
}
