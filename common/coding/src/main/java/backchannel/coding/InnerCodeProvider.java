package backchannel.coding;

/**
 * Makes inner codes. {@link java.util.ServiceLoader} finds a public class with a public constructor
 * that {@code META-INF/services/backchannel.coding.InnerCodeProvider} names.
 */
public interface InnerCodeProvider extends CodeProvider {
  /**
   * Makes a code that sends each symbol in {@code rounds} rounds. Each process makes its own, so
   * the same arguments must always give the same code.
   *
   * @param design the channel to design for, which need not be the true one
   * @throws BadInputException if the settings describe no code
   */
  InnerCode create(Settings settings, int rounds, ChannelQuality design);
}
