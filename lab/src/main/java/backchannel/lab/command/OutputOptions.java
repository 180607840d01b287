package backchannel.lab.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options {@code --json} and {@code --out}, for a command that saves a new folder. */
public final class OutputOptions {
  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Save the result here, not in a new folder under results/.")
  private @Nullable Path folder;

  public boolean json() {
    return json;
  }

  public @Nullable Path folder() {
    return folder;
  }
}
