package backchannel.coding.polar;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import backchannel.coding.crc.Crc;
import java.util.Arrays;

/** Gives the likeliest message on the list that meets the CRC, or else the likeliest of all. */
final class CrcAidedDecoder implements OuterCode.Decoder {
  /** Above any sum of floats, and yet safe to add. */
  private static final double KNOWN_ZERO = 0x1p200;

  private final Crc crc;
  private final MotherCode mother;
  private final RateMatching matching;
  private final ListDecoder list;
  private final int infoBits;
  private final int[] knownZeros;
  private final double[] motherSoftBits;
  private final long[] codeword;
  private final byte[] message;
  private Checks checks = Checks.UNKNOWN;

  CrcAidedDecoder(Crc crc, MotherCode mother, RateMatching matching, int listSize) {
    this.crc = crc;
    this.mother = mother;
    this.matching = matching;
    list = new ListDecoder(mother, listSize);
    infoBits = mother.messageBits() - crc.length();
    knownZeros = matching.knownZeros();
    motherSoftBits = new double[mother.length()];
    codeword = new long[MotherCode.words(mother.length())];
    message = new byte[mother.messageBits()];
  }

  @Override
  public void decode(float[] softBits, byte[] info) {
    undoRateMatching(softBits);
    list.decode(motherSoftBits);
    checks = Checks.FAILED;
    for (int rank = 0; checks == Checks.FAILED && list.takeLikeliest(codeword); rank++) {
      mother.unencode(codeword, message);
      if (crc.matches(message, infoBits)) {
        checks = Checks.MET;
      }
      if (rank == 0 || checks == Checks.MET) {
        System.arraycopy(message, 0, info, 0, infoBits);
      }
    }
  }

  @Override
  public Checks lastChecks() {
    return checks;
  }

  private void undoRateMatching(float[] softBits) {
    Arrays.fill(motherSoftBits, 0);
    for (int place : knownZeros) {
      motherSoftBits[place] = KNOWN_ZERO;
    }
    for (int i = 0; i < matching.length(); i++) {
      float softBit = softBits[i];
      motherSoftBits[matching.sent(i)] +=
          Float.isInfinite(softBit) ? Math.copySign(Float.MAX_VALUE, softBit) : softBit;
    }
  }
}
