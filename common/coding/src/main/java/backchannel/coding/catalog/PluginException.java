package backchannel.coding.catalog;

/** A plug-in broke its contract. The message is one sentence that names it and the fault. */
public final class PluginException extends RuntimeException {
  private static final long serialVersionUID = 1;

  PluginException(String message) {
    super(message);
  }

  PluginException(String message, Throwable cause) {
    super(message, cause);
  }
}
