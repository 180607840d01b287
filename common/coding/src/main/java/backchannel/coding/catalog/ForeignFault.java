package backchannel.coding.catalog;

/**
 * What went wrong in a plug-in that runs in another process. The message needs no Java class or
 * line beside it, and the cause holds that process's own trace.
 */
public final class ForeignFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ForeignFault(String problem, String trace) {
    super(problem, trace.isEmpty() ? null : new Trace(trace));
  }

  private static final class Trace extends Exception {
    private static final long serialVersionUID = 1;

    Trace(String text) {
      super(text, null, false, false);
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // The trace stands without a Java class's name.
    public String toString() {
      return String.valueOf(getMessage());
    }
  }
}
