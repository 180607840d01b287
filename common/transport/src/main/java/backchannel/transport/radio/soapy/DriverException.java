package backchannel.transport.radio.soapy;

/** A driver's own words for a call that failed. */
final class DriverException extends RuntimeException {
  private static final long serialVersionUID = 1;

  DriverException(String words) {
    super(words);
  }

  /** Takes one step of shutting down, so that the next is taken whatever comes of it. */
  static void ignore(Runnable step) {
    try {
      step.run();
    } catch (DriverException gone) {
      // A device that is gone sends nothing.
    }
  }
}
