package backchannel.coding;

/** Something that the user gave is wrong. The message is one sentence that names it. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes the sentence that the user will read. */
  public BadInputException(String message) {
    super(message);
  }

  /** Takes the sentence that the user will read, and a cause that {@code --debug} shows. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
