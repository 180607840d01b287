package backchannel.coding.polar;

import backchannel.coding.BadInputException;
import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import java.util.List;

/** The outer code {@code nr-polar}. */
public final class NrPolarProvider implements OuterCodeProvider {
  // The limits are those of TS 38.212 §6.3.1.2.1 and §5.4.1.3.
  private static final int LEAST_INFO_BITS = 20;
  private static final int MOST_INFO_BITS = 1012;
  private static final int SEGMENTED_INFO_BITS = 360;
  private static final int SEGMENTED_LENGTH = 1088;
  private static final int MOST_LENGTH = 8192;

  /** Its range is all that 5G gives to polar codes, so that a refusal can say what is lacking. */
  private static final Key<Integer> INFO_BITS =
      Key.integer(
          "info_bits", 64, 12, 1706, "Information bits in a frame, without the CRC: 20 to 1012");

  private static final Key<Integer> LENGTH =
      Key.integer("length", 128, 1, MOST_LENGTH, "The bits sent for a frame, E");
  private static final Key<Integer> LIST =
      Key.integer("list", 8, 1, 32, "The paths that the decoder keeps");

  @Override
  public String name() {
    return "nr-polar";
  }

  @Override
  public String description() {
    return "The 5G uplink polar code of 3GPP TS 38.212, with a CRC-aided list decoder";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(INFO_BITS, LENGTH, LIST);
  }

  @Override
  public OuterCode create(Settings settings) {
    int infoBits = settings.get(INFO_BITS);
    int length = settings.get(LENGTH);
    if (infoBits < LEAST_INFO_BITS) {
      throw lacks("outer.info_bits is " + infoBits, "parity-check bits", "use 20 bits or more");
    }
    if (infoBits > MOST_INFO_BITS) {
      throw lacks("outer.info_bits is " + infoBits, "two segments", "use 1012 bits or fewer");
    }
    if (infoBits >= SEGMENTED_INFO_BITS && length >= SEGMENTED_LENGTH) {
      throw lacks(
          "outer.info_bits is " + infoBits + " and outer.length is " + length,
          "two segments",
          "use fewer than 360 bits, or a length below 1088");
    }
    int leastLength = infoBits + NrPolarCode.CRC.length();
    if (length < leastLength) {
      throw new BadInputException(
          "outer.length is "
              + length
              + ", but "
              + infoBits
              + " information bits and their CRC need at least "
              + leastLength
              + ".");
    }
    return new NrPolarCode(infoBits, length, settings.get(LIST));
  }

  private static BadInputException lacks(String given, String needed, String remedy) {
    return new BadInputException(
        given + ", for which 5G uses " + needed + ", which nr-polar lacks; " + remedy + ".");
  }
}
