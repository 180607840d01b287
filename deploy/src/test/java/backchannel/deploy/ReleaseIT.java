package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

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
  private static final Path JDK = Path.of(System.getProperty("java.home"));

  @AutoClose final Sandbox sandbox = new Sandbox();

  private Path unpack() throws IOException {
    String name = Sandbox.RELEASE.getFileName().toString();
    Path archive = Sandbox.RELEASE.getParent().resolveSibling(name + ".tar.gz");
    if (Boolean.getBoolean("quick")) {
      // That build makes the folder, but no archive.
      archive = sandbox.path("quick.tar.gz");
      String parent = Sandbox.RELEASE.getParent().toString();
      sandbox.exec("tar", "-czf", archive.toString(), "-C", parent, name).exits(0);
    }
    Path place = Files.createDirectory(sandbox.path("a folder with spaces"));
    sandbox.exec("tar", "-xzf", archive.toString(), "-C", place.toString()).exits(0);
    assertThat(Runs.namesIn(place)).containsExactly(name);
    return place.resolve(name);
  }

  /** Links a Java of those modules, or holds this JDK to them if it has no jmods to link. */
  private void useJavaOf(String modules) throws IOException {
    if (Files.isDirectory(JDK.resolve("jmods"))) {
      Compiled.tool("jlink", "--add-modules", modules, "--output", sandbox.path("a jre"));
      sandbox.env("JAVA_HOME", sandbox.path("a jre").toString());
    } else {
      limitJavaTo(modules);
    }
  }

  /** This Java has no release file, so the launcher must ask it for its modules. */
  private void limitJavaTo(String modules) throws IOException {
    String script =
        """
        #!/bin/sh
        exec '%s/bin/java' --limit-modules %s "$@"
        """
            .formatted(JDK, modules);
    assertThat(sandbox.write("a limited jdk/bin/java", script).toFile().setExecutable(true))
        .isTrue();
    sandbox.env("JAVA_HOME", sandbox.path("a limited jdk").toString());
  }

  @Test
  @Tag("slow")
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
  void namesAModuleThatJavaLacks() throws IOException {
    useJavaOf("java.logging,jdk.unsupported");
    sandbox.run("run").exits(1).says("needs the Java module java.management");

    limitJavaTo("java.logging,java.management");
    sandbox.run("run").exits(1).says("needs the Java module jdk.unsupported");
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
