package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The archive, wherever it is put and whatever Java it finds. */
class ReleaseIT {
  @AutoClose final Sandbox sandbox = new Sandbox();

  private Path unpack() throws IOException {
    String name = Sandbox.RELEASE.getFileName().toString();
    Path archive = Sandbox.RELEASE.getParent().resolveSibling(name + ".tar.gz");
    assumeTrue(Files.exists(archive), "A build with -Dquick makes no archive.");
    Path place = Files.createDirectory(sandbox.path("a folder with spaces"));
    sandbox.exec("tar", "-xzf", archive.toString(), "-C", place.toString()).exits(0);
    assertThat(Runs.namesIn(place)).containsExactly(name);
    return place.resolve(name);
  }

  private void useJavaOf(String modules) {
    Path home = Path.of(System.getProperty("java.home"));
    assumeTrue(Files.isDirectory(home.resolve("jmods")), "This JDK has no modules to link.");
    Compiled.tool("jlink", "--add-modules", modules, "--output", sandbox.path("a jre"));
    sandbox.env("JAVA_HOME", sandbox.path("a jre").toString());
  }

  @Test
  void runsFromAPathWithSpacesThroughALinkOnTheLeastJava() throws IOException {
    Path link =
        Files.createSymbolicLink(sandbox.path("a link"), unpack().resolve("bin/backchannel"));
    useJavaOf("java.logging,java.management,jdk.unsupported");
    sandbox.write("short.yaml", "{stream: {clock: virtual}, stop: {frames: 20}}");

    Program run = sandbox.exec(link.toString(), "run", "short.yaml", "--json").exits(0);

    assertThat(run.json().get("frames").asInt()).isEqualTo(20);
    assertThat(run.says("Saved in").err()).doesNotContainIgnoringCase("warning");
  }

  @Test
  void namesAModuleThatJavaLacks() {
    useJavaOf("java.logging,jdk.unsupported");

    sandbox.run("run").exits(1).says("needs the Java module java.management");
  }

  @Test
  void saysNothingOfItsJvm() {
    Program info = sandbox.run("code", "info", "--json").exits(0);

    assertThat(info.json().get("length").asInt()).isEqualTo(2304);
    assertThat(info.err()).isEmpty();
  }

  @Test
  @Tag("system")
  void bashCompletesCommandsAndOptions() throws IOException {
    String script =
        """
        source "$0"
        finish() {
          COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)) COMP_LINE=$*
          _complete_backchannel 2>/dev/null
          echo "${COMPREPLY[@]}"
        }
        finish backchannel transm
        finish backchannel run --hos
        """;
    Path completion = unpack().resolve("share/bash-completion/completions/backchannel");

    assertThat(sandbox.exec("bash", "-c", script, completion.toString()).exits(0).out().lines())
        .containsExactly("transmitter", "--hosts");
  }

  @Test
  @Tag("system")
  void systemdFindsNoFaultInTheUnits() throws IOException {
    Path installed = Files.createSymbolicLink(sandbox.path("installed"), Sandbox.RELEASE);
    List<String> verify = new ArrayList<>(List.of("systemd-analyze", "verify", "--man=no"));
    for (String role : List.of("transmitter", "channel", "receiver")) {
      String name = "backchannel-" + role + ".service";
      String unit = Files.readString(Sandbox.RELEASE.resolve("share/systemd").resolve(name));
      assertThat(unit).contains("bin/backchannel " + role + " ");
      verify.add(
          sandbox.write(name, unit.replace("/opt/backchannel", installed.toString())).toString());
    }

    // A key that it does not know is only a warning to it.
    assertThat(sandbox.exec(verify).exits(0).err()).doesNotContain("backchannel");
  }
}
