package backchannel.lab.command;

import backchannel.transport.control.Token;
import backchannel.transport.control.TokenFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --token-file}. */
public final class TokenOption {
  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "A text file with the secret that the roles share (default: a new secret for run, and otherwise "
              + TokenFile.USUAL_PLACE
              + ", made if need be).")
  private @Nullable Path file;

  /** The token of a role that is started by hand. */
  public Token forRole() {
    return file == null ? TokenFile.ofThisUser().readOrMake() : Token.read(file);
  }

  /** The token of a command that starts the roles, and hands it to them. */
  public Token forRun() {
    return file == null ? Token.random() : Token.read(file);
  }
}
