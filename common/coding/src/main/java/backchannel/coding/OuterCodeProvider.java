package backchannel.coding;

/** Makes outer codes. Found by {@link java.util.ServiceLoader}. */
public interface OuterCodeProvider extends CodeProvider {
  /**
   * Makes the code that the settings describe.
   *
   * @throws BadInputException if they describe none
   */
  OuterCode create(Settings settings);
}
