package backchannel.coding;

/**
 * Makes feedback codes. {@link java.util.ServiceLoader} finds a public class with a public
 * constructor that {@code META-INF/services/backchannel.coding.FeedbackCodeProvider} names. Its
 * keys stand under {@code inner}, and {@code rounds} may be one of them.
 */
public interface FeedbackCodeProvider extends CodeProvider {
  /**
   * Makes a code. Each process makes its own, so the same arguments must always give the same code.
   *
   * <p>At a given Eb/N0 the SNR depends on the code's rate. So a code may first be made for a guess
   * at the channel, only to be asked for its bits and widths.
   *
   * @param design the channel to design for, which need not be the true one
   * @throws BadInputException if the settings describe no code
   */
  FeedbackCode create(Settings settings, ChannelQuality design);

  /** Whether its blocks can stop early. Its decoders are then {@link FeedbackCode.Stopper}s. */
  default boolean variableLength() {
    return false;
  }
}
