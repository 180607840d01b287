package backchannel.experiment.failure;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.PluginException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Words for what went wrong. */
public final class Failures {
  /** The system property that {@code --debug} sets. */
  public static final String DEBUG_PROPERTY = "backchannel.debug";

  private Failures() {}

  /** One sentence for the user. With {@code --debug}, the stack trace is printed too. */
  public static String explain(Throwable e) {
    if (Boolean.getBoolean(DEBUG_PROPERTY)) {
      e.printStackTrace(System.err);
    }
    return sentence(e);
  }

  /** One sentence for the user. */
  public static String sentence(Throwable e) {
    if (e instanceof BadInputException
        || e instanceof RunFailedException
        || e instanceof PluginException) {
      return String.valueOf(e.getMessage());
    }
    if (e instanceof UncheckedIOException unchecked && unchecked.getCause() != null) {
      return sentence(unchecked.getCause());
    }
    if (e instanceof FileSystemException file) {
      return "Cannot use " + file.getFile() + ": " + reason(e) + ".";
    }
    if (e instanceof IOException) {
      return "Input or output failed: " + reason(e) + ".";
    }
    if (e instanceof OutOfMemoryError) {
      return "Java ran out of memory; give it more, as in BACKCHANNEL_JAVA_OPTS=-Xmx4g.";
    }
    return "Internal error: " + e + " (--debug shows where).";
  }

  /** The cause of a failed file or socket operation, to follow a colon. */
  public static String reason(Throwable e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (e instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    String reason = e instanceof FileSystemException file ? file.getReason() : e.getMessage();
    return reason == null ? e.getClass().getSimpleName() : reason;
  }

  /** Text from another process, with nothing in it that a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\t]]", "?");
  }
}
