package backchannel.coding;

/** Makes inner codes. Found by {@link java.util.ServiceLoader}. */
public interface InnerCodeProvider extends CodeProvider {
  /**
   * Makes a code that sends each symbol in {@code rounds} rounds.
   *
   * @param design the channel to design for, which need not be the true one
   * @throws BadInputException if the settings describe no code
   */
  InnerCode create(Settings settings, int rounds, ChannelQuality design);
}
