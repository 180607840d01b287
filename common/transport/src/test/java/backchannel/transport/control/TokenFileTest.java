package backchannel.transport.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TokenFileTest {
  private static final String USER = System.getProperty("user.name");

  @TempDir private Path home;

  private static Token tokenIn(Path config, String user) {
    return new TokenFile(Map.of("XDG_CONFIG_HOME", config.toString()), "?", user).readOrMake();
  }

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }

  @Test
  void itIsMadeOnceAndForThisUserAlone() throws IOException {
    String secret = tokenIn(home, USER).secret();

    assertThat(home.resolve("backchannel/token")).hasContent(secret);
    assertThat(mode(home.resolve("backchannel/token"))).isEqualTo("rw-------");
    assertThat(mode(home.resolve("backchannel"))).isEqualTo("rwx------");
    assertThat(tokenIn(home, USER).secret()).isEqualTo(secret).hasSize(64);
    assertThat(tokenIn(home.resolve("other"), USER).secret()).isNotEqualTo(secret);
  }

  @Test
  void withNoAbsoluteConfigFolderItIsUnderHomeOrElseTheAccountsHome() {
    String account = home.resolve("account").toString();
    Map<String, String> relative = Map.of("XDG_CONFIG_HOME", "here", "HOME", home.toString());

    assertThat(new TokenFile(relative, account, USER).readOrMake().file())
        .isEqualTo(home.resolve(".config/backchannel/token"));
    assertThat(new TokenFile(Map.of("HOME", ""), account, USER).readOrMake().file())
        .isEqualTo(home.resolve("account/.config/backchannel/token"));
    assertThatThrownBy(() -> new TokenFile(Map.of(), "?", USER))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("HOME", "--token-file");
  }

  @Test
  void itsFoldersMayBeSymbolicLinks() throws IOException {
    Path real = Files.createDirectory(home.resolve("real"));
    Path config = Files.createSymbolicLink(home.resolve("config"), real);
    String secret = tokenIn(config, USER).secret();
    assertThat(real.resolve("backchannel/token")).hasContent(secret);

    Files.createSymbolicLink(home.resolve("backchannel"), real);
    secret = tokenIn(home, USER).secret();
    assertThat(real.resolve("token")).hasContent(secret);
  }

  @Test
  void rolesThatStartAtOnceGetTheSameToken() throws Exception {
    ExecutorService roles = Executors.newFixedThreadPool(3);
    CyclicBarrier start = new CyclicBarrier(3);
    try {
      for (int trial = 0; trial < 30; trial++) {
        Path config = home.resolve("config" + trial);
        Callable<String> role =
            () -> {
              start.await();
              return tokenIn(config, USER).secret();
            };
        for (Future<String> secret : roles.invokeAll(Collections.nCopies(3, role))) {
          assertThat(config.resolve("backchannel/token")).hasContent(secret.get());
        }
        assertThat(config.resolve("backchannel").toFile().list()).containsExactly("token");
      }
    } finally {
      roles.shutdownNow();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"rw-r-----", "rw----r--", "rw--w----"})
  void oneThatIsOpenToOthersIsRefused(String mode) throws IOException {
    Path file = tokenIn(home, USER).file();
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));

    assertThatThrownBy(() -> tokenIn(home, USER))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(file + " is open to other users", "chmod 600");
  }

  @Test
  void anotherUsersIsRefused() throws IOException {
    Path file = tokenIn(home, USER).file();

    assertThatThrownBy(() -> tokenIn(home, "somebody-else"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(file + " belongs to " + Files.getOwner(file).getName());
  }

  @Test
  void whereNoneCanBeMadeItSaysWhatToDo() throws IOException {
    Path config = Files.createFile(home.resolve("config"));

    assertThatThrownBy(() -> tokenIn(config, USER))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(config + "/backchannel/token", "XDG_CONFIG_HOME", "--token-file");
  }
}
