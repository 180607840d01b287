package backchannel.lab.command;

import backchannel.transport.control.Token;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option {@code --token-file}. */
public final class TokenOption {
  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "A text file with the secret that the roles share. Needed to listen beyond loopback.")
  private @Nullable Path file;

  /** The token, or {@link Token#NONE}. */
  public Token read() {
    return file == null ? Token.NONE : Token.read(file);
  }
}
