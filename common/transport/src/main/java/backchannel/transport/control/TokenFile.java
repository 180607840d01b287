package backchannel.transport.control;

import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import backchannel.coding.BadInputException;
import backchannel.experiment.failure.Failures;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;

/** The user's own token file, which the first role to need it makes. */
public final class TokenFile {
  /** Where it is unless {@code XDG_CONFIG_HOME} is set, for help and messages. */
  public static final String USUAL_PLACE = "~/.config/backchannel/token";

  /** What Java calls a user who has no account, as in some containers. */
  private static final String NAMELESS = "?";

  private final Path folder;
  private final Path file;
  private final String user;

  TokenFile(Map<String, String> environment, String accountHome, String user) {
    // The XDG Base Directory Specification has a relative path ignored.
    Path config = Path.of(environment.getOrDefault("XDG_CONFIG_HOME", ""));
    if (!config.isAbsolute()) {
      Path home = Path.of(environment.getOrDefault("HOME", ""));
      config = (home.isAbsolute() ? home : Path.of(accountHome)).resolve(".config");
    }
    if (!config.isAbsolute()) {
      throw new BadInputException(
          "There is no home folder to keep a token in; set HOME, or give each role the same --token-file.");
    }
    folder = config.resolve("backchannel");
    file = folder.resolve("token");
    this.user = user;
  }

  public static TokenFile ofThisUser() {
    return new TokenFile(
        System.getenv(), System.getProperty("user.home"), System.getProperty("user.name"));
  }

  /**
   * The token, which is made if there is none.
   *
   * @throws BadInputException if it cannot be made, or another user could know it
   */
  public Token readOrMake() {
    try {
      if (!Files.exists(file)) {
        make();
      }
      requirePrivate(Files.readAttributes(file, PosixFileAttributes.class));
    } catch (IOException | UnsupportedOperationException e) {
      throw new BadInputException(
          "Cannot keep a token in "
              + file
              + ": "
              + Failures.reason(e)
              + "; set XDG_CONFIG_HOME to a folder of your own, or give each role the same --token-file.",
          e);
    }
    return Token.read(file);
  }

  private void make() throws IOException {
    // Java 17's createDirectories refuses a symbolic link to a folder.
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder, mode("rwx------"));
    }
    Path draft = Files.createTempFile(folder, ".token", null, mode("rw-------"));
    try {
      Files.writeString(draft, Token.random().secret() + "\n", WRITE, SYNC);
      // A link appears whole and, unlike a rename, never replaces the token of a quicker role.
      Files.createLink(file, draft);
    } catch (FileAlreadyExistsException anotherRoleWasFirst) {
      // Its token serves.
    } finally {
      Files.delete(draft);
    }
  }

  private static FileAttribute<?> mode(String permissions) {
    return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions));
  }

  private void requirePrivate(PosixFileAttributes attributes) {
    String owner = attributes.owner().getName();
    // A nameless user is not root, and so can read no private file but their own.
    if (!owner.equals(user) && !user.equals(NAMELESS)) {
      throw new BadInputException(
          "The token file "
              + file
              + " belongs to "
              + owner
              + ", not to "
              + user
              + "; delete it to have a new one made, or name it with --token-file to share it.");
    }
    if (attributes.isRegularFile()
        && !PosixFilePermissions.toString(attributes.permissions()).endsWith("------")) {
      throw new BadInputException(
          "The token file "
              + file
              + " is open to other users; delete it to have a new one made, or run chmod 600 on it.");
    }
  }
}
