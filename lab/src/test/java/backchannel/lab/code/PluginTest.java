package backchannel.lab.code;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Experiment;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.lab.Invocation;
import backchannel.lab.Main;
import backchannel.lab.command.CodeCommand;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginTest {
  @TempDir static Path folder;

  /** Two builds of one plug-in. The second has its source in the jar too. */
  @BeforeAll
  static void build() throws Exception {
    Path source =
        Files.writeString(
            folder.resolve("Chatty.java"),
            """
            import backchannel.coding.*;
            public class Chatty implements OuterCodeProvider {
              public String name() { System.out.println("debugging"); return "chatty"; }
              public String description() { return "Prints, and then throws"; }
              public OuterCode create(Settings settings) { throw new Error("unfinished"); }
            }
            """);
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(services.resolve(OuterCodeProvider.class.getName()), "Chatty");
    Path api = Path.of(Catalog.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    tool("javac", "-proc:none", "-nowarn", "-cp", api.toString(), source.toString());
    String at = folder.toString();
    tool("jar", "-cf", at + "/a.jar", "-C", at, "META-INF", "-C", at, "Chatty.class");
    Files.copy(folder.resolve("a.jar"), folder.resolve("b.jar"));
    tool("jar", "-uf", at + "/b.jar", "-C", at, "Chatty.java");
  }

  private static void tool(String name, String... args) {
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, args))
        .isZero();
  }

  @Test
  void whatAPluginPrintsStaysOutOfTheResult() throws IOException {
    Invocation list =
        Invocation.of(new CodeCommand(), "list", "--json", "--plugins", folder + "/a.jar");
    assertThat(list.json().at("/outer/0/plugin").asText()).isEqualTo("a.jar");
    assertThat(list.err()).contains("debugging");
  }

  @Test
  void aCommandThatUsesNoCodesTakesTheOptionToo() throws IOException {
    String[] args = "design --rounds 2 --rho 1 --sigma2 0 --json --plugins x".split(" ");
    assertThat(Invocation.of(Main.class, args).json().get("snr").asDouble())
        .isCloseTo(3, within(1e-9));
  }

  @Test
  void aFaultIsOneSentenceAndExitCodeOne() {
    Invocation info =
        Invocation.of(
            new CodeCommand(),
            "info",
            "--plugins",
            folder + "/a.jar",
            "--set",
            "outer.code=chatty");
    assertThat(info.exitCode()).isEqualTo(1);
    assertThat(info.err().lines().skip(1))
        .containsExactly(
            "The plug-in outer code 'chatty' (a.jar) failed in create:"
                + " java.lang.Error: unfinished (at Chatty.java:5).");
  }

  @Test
  void aPeerNeedsTheSameBuildButAUserMayRerunWithAnother() {
    Catalog one = Catalog.load(folder.resolve("a.jar"));
    Catalog other = Catalog.load(folder.resolve("b.jar"));
    Experiment experiment =
        Draft.empty().set("outer.code=chatty").set("stream.schedule=fixed").resolve(one);
    JsonNode json = Experiments.toJson(experiment);

    assertThat(Experiments.fromPeer(json, one).inProcess()).isEqualTo(experiment.inProcess());
    assertThatThrownBy(() -> Experiments.fromPeer(json, other))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("'chatty' in b.jar is another build");
    assertThat(Experiments.toJson(Draft.of(json).resolve(other))).isNotEqualTo(json);
    assertThat(Draft.of(json).set("outer.code=wimax-ldpc").resolve(one).inProcess())
        .isEqualTo(Experiments.of("stream.schedule=fixed").inProcess());
  }
}
