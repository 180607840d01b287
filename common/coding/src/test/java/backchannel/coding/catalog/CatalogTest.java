package backchannel.coding.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogTest {
  @TempDir static Path classes;
  @TempDir Path folder;

  @BeforeAll
  static void compile() throws Exception {
    Path api = Path.of(Settings.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-nowarn", "-cp", api.toString()));
    arguments.add(source("Good", "size", 1, "mine"));
    arguments.add(source("Twin", "size", 1, "MINE"));
    arguments.add(source("Clash", "size", 1, "Uncoded"));
    arguments.add(source("BadName", "size", 1, "my code"));
    arguments.add(source("BadDefault", "size", 10, "mine"));
    arguments.add(source("ReservedKey", "Code", 1, "mine"));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    byte[] future = Files.readAllBytes(classes.resolve("Good.class"));
    future[7] = 120; // The low byte of the class file's major version.
    Files.write(classes.resolve("Future.class"), future);
  }

  private static String source(String type, String key, int value, String name) throws IOException {
    String text =
        String.format(
            Locale.ROOT,
            """
      import backchannel.coding.*;
      public class %s implements OuterCodeProvider {
        static final Key<Integer> KEY = Key.integer("%s", %d, 1, 9, "A key");
        public String name() { return "%s"; }
        public String description() { return "A code"; }
        public java.util.List<Key<?>> keys() { return java.util.List.of(KEY); }
        public OuterCode create(Settings settings) { throw new IllegalStateException("not yet"); }
      }
      """,
            type,
            key,
            value,
            name);
    return Files.writeString(classes.resolve(type + ".java"), text).toString();
  }

  private void jar(String name, String type) throws IOException {
    try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      jar.putNextEntry(new JarEntry("META-INF/services/" + OuterCodeProvider.class.getName()));
      jar.write(type.getBytes(UTF_8));
      if (Files.exists(classes.resolve(type + ".class"))) {
        jar.putNextEntry(new JarEntry(type + ".class"));
        Files.copy(classes.resolve(type + ".class"), jar);
      }
    }
  }

  @Test
  void aPluginJoinsTheBuiltInCodesAndIsBlamedDownToItsLine() throws IOException {
    jar("my codes+1.JAR", "Good");
    Files.writeString(folder.resolve("._my codes+1.jar"), "left by a copy from macOS");
    Catalog catalog = Catalog.load(folder);
    assertThat(catalog.outerCodes()).containsAll(Catalog.builtIn().outerCodes());
    OuterCodeProvider mine = catalog.outer("Mine").orElseThrow();
    assertThatThrownBy(() -> mine.create(Settings.of(Map.of())))
        .isInstanceOf(PluginException.class)
        .hasMessage(
            "The plug-in outer code 'mine' (my codes+1.JAR) failed in create:"
                + " java.lang.IllegalStateException: not yet (at Good.java:7).");
    assertThat(Catalog.load(folder.resolve("my codes+1.JAR")).outer("mine")).isPresent();
  }

  @Test
  void theChecksumFollowsTheClassesAlone() throws IOException {
    jar("a.jar", "Good");
    jar("b.jar", "Good");
    jar("c.jar", "Twin");
    assertThat(PluginFile.ofJar(folder.resolve("a.jar")).checksum())
        .isEqualTo(PluginFile.ofJar(folder.resolve("b.jar")).checksum())
        .isNotEqualTo(PluginFile.ofJar(folder.resolve("c.jar")).checksum());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Good Good   | Good is in both 0.jar and 1.jar
          Good Twin   | (1.jar) has the name of a code in 0.jar
          Clash       | (0.jar) has the name of a built-in code
          BadName     | BadName (0.jar) is named 'my code'
          BadDefault  | the key size does not allow its own default (at BadDefault.java:3)
          ReservedKey | has the key 'Code', whose name is already in use
          Absent      | Provider Absent not found
          Future      | build Future with --release 17
          '#none'     | list its class in META-INF/services
          """)
  void aBadSetOfJarsIsRefusedByName(String types, String message) throws IOException {
    String[] each = types.split(" ", -1);
    for (int i = 0; i < each.length; i++) {
      jar(i + ".jar", each[i]);
    }
    assertRefused(folder, message);
  }

  @Test
  void aMissingOrEmptyFolderOrABrokenJarIsRefused() throws IOException {
    assertRefused(folder.resolve("absent"), "absent does not exist");
    assertRefused(folder, "holds no jar");
    jar("good.jar", "Good");
    Files.writeString(folder.resolve("cut.jar"), "PK");
    assertRefused(folder, "cut.jar is not a readable jar");
  }

  private static void assertRefused(Path path, String message) {
    assertThatThrownBy(() -> Catalog.load(path))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
