package backchannel.coding;

import java.util.Optional;

/**
 * Makes outer codes. {@link java.util.ServiceLoader} finds a public class with a public constructor
 * that {@code META-INF/services/backchannel.coding.OuterCodeProvider} names.
 */
public interface OuterCodeProvider extends CodeProvider {
  /**
   * Makes the code that the settings describe. Each process makes its own, so the same settings
   * must always give the same code.
   *
   * @throws BadInputException if they describe none
   */
  OuterCode create(Settings settings);

  /** The time to decode a code bit, roughly, over that of WiMAX's LDPC code. It is at least 1. */
  default int decodingCost() {
    return 1;
  }

  /**
   * Its key for how many of the information bits are a CRC, if its codes depend on that. With HARQ
   * the default is then {@code harq.crc_bits}.
   */
  default Optional<Key<Integer>> crcKey() {
    return Optional.empty();
  }
}
