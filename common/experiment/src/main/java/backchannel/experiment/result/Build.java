package backchannel.experiment.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which backchannel this is. */
public final class Build {
  private Build() {}

  public static String version() {
    return Objects.requireNonNullElse(
        Build.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** The commit, with "-dirty" if the tree differed from it; null if built outside a clone. */
  public static @Nullable String commit() {
    try (InputStream in = Build.class.getResourceAsStream("commit.txt")) {
      String commit = in == null ? "" : new String(in.readAllBytes(), UTF_8).strip();
      return commit.isEmpty() ? null : commit;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String describe() {
    String commit = commit();
    return commit == null ? version() : version() + " (" + commit + ")";
  }

  /** The environment of a run that starts now. */
  public static Result.Environment startingNow() {
    return new Result.Environment(
        version(), commit(), Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
  }
}
