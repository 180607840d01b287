package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.result.Role;
import backchannel.transport.wire.FreePorts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each role is killed, and each is frozen, in the middle of carrying a file. The quick cases have
 * an end and the channel meet each signal, and the system tests have the other pairings.
 */
@EnabledOnOs(OS.LINUX)
@Execution(ExecutionMode.CONCURRENT)
class FailureIT {
  @AutoClose final Sandbox sandbox = new Sandbox().frugal();

  @BeforeEach
  void writeInputs() throws IOException {
    sandbox.write("link.yaml", Runs.LIGHT);
    sandbox.writeRandom("original", Runs.ENDLESS_BYTES);
  }

  @ParameterizedTest
  @CsvSource("CHANNEL, KILL")
  void runNamesTheRoleAndLeavesNothingBehind(Role victim, String signal) throws IOException {
    Program run = sandbox.start("run", "link.yaml", "--send=original", "--receive=copy", "--out=o");
    List<ProcessHandle> roles = Runs.underWay(run, sandbox.path("o")).descendants();

    Program.signal(signal, Runs.jvmOf(victim, roles).pid());

    run.exits(1).says("The " + victim.label());
    Runs.assertSavedSoFar(sandbox.path("o"), victim);
    run.until("the roles to end", () -> roles.stream().noneMatch(Program::isRunning));
    assertThat(Runs.namesIn(sandbox.folder()))
        .containsExactlyInAnyOrder("link.yaml", "original", "o");
  }

  @ParameterizedTest
  @Tag("system")
  @CsvSource({
    "TRANSMITTER, STOP",
    "CHANNEL, STOP",
    "RECEIVER, STOP",
    "TRANSMITTER, KILL",
    "RECEIVER, KILL"
  })
  void runNamesEveryOtherFailure(Role victim, String signal) throws IOException {
    runNamesTheRoleAndLeavesNothingBehind(victim, signal);
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"CHANNEL, STOP", "TRANSMITTER, KILL"})
  void theOtherTwoNameItAndSaveTheResultSoFar(Role victim, String signal) throws IOException {
    String port = String.valueOf(FreePorts.claim());
    Path older = sandbox.write("copy", "an older copy");
    Map<Role, Program> roles = new EnumMap<>(Role.class);
    roles.put(Role.CHANNEL, sandbox.start("channel", "link.yaml", "--listen", port, "--out=o"));
    roles.put(Role.TRANSMITTER, sandbox.start("transmitter", "--connect", port, "--send=original"));
    roles.put(Role.RECEIVER, sandbox.start("receiver", "--connect", port, "--receive=copy"));
    Runs.underWay(roles.get(Role.CHANNEL), sandbox.path("o"));

    Program gone = roles.remove(victim).signal(signal);

    for (Map.Entry<Role, Program> survivor : roles.entrySet()) {
      survivor.getValue().exits(1).says("The " + victim.label());
      Runs.assertSavedSoFar(folderOf(survivor.getKey()), victim);
    }
    if (signal.equals("STOP")) {
      gone.signal("CONT").exits(1);
    }
    assertThat(older).hasContent("an older copy");
  }

  @ParameterizedTest
  @Tag("system")
  @CsvSource({"TRANSMITTER, STOP", "RECEIVER, STOP", "CHANNEL, KILL", "RECEIVER, KILL"})
  void theOtherTwoNameEveryOtherFailure(Role victim, String signal) throws IOException {
    theOtherTwoNameItAndSaveTheResultSoFar(victim, signal);
  }

  private Path folderOf(Role role) {
    Path results = sandbox.path("results");
    return role == Role.CHANNEL
        ? sandbox.path("o")
        : Runs.namesIn(results).stream()
            .filter(name -> name.endsWith(role.label()))
            .map(results::resolve)
            .findFirst()
            .orElseThrow();
  }
}
