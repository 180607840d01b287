package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Real-time priority for the threads that handle samples. These tests run as root. */
@Tag("system")
class PriorityIT {
  @AutoClose final Sandbox sandbox = new Sandbox().frugal();

  @BeforeEach
  void writeExperiment() throws IOException {
    sandbox.write("link.yaml", Runs.LIGHT);
  }

  /** The names of the real-time threads in a run's processes, as the kernel has them. */
  private List<String> realTimeThreads(Program run) {
    String pids =
        run.descendants().stream().map(role -> "" + role.pid()).collect(Collectors.joining(","));
    return sandbox
        .exec("ps", "-Lo", "cls=,comm=", "-p", pids)
        .exits(0)
        .out()
        .lines()
        .map(line -> line.strip().split(" +", 2))
        .filter(thread -> thread[0].equals("FF"))
        .map(thread -> thread[1])
        .toList();
  }

  private static List<String> priorities(Program run) {
    return run.json().get("processes").findValuesAsText("priority");
  }

  @Test
  void onlyTheSampleThreadsAndTheirWatchdogsHaveIt() {
    Program run = sandbox.start("run", "link.yaml", "--set=stop.duration=1h", "--out=o", "--json");
    assertThat(realTimeThreads(Runs.underWay(run, sandbox.path("o"))))
        .containsExactlyInAnyOrder(
            "samples", "priority", "samples", "priority", "samples", "priority");
    assertThat(priorities(run.signal("TERM"))).containsExactly("realtime", "realtime", "realtime");
  }

  @Test
  void theVirtualClockNeverAsks() {
    Program run =
        sandbox.start(
            "run",
            "link.yaml",
            "--set=stream.clock=virtual",
            "--set=stop.frames=20000",
            "--set=outer.info_bits=100000",
            "--out=o",
            "--json");
    assertThat(realTimeThreads(run.says(" frames, "))).isEmpty();
    assertThat(priorities(run.signal("TERM"))).containsOnly("null");
  }

  @Test
  void aUserWhoMayNotHaveItIsToldSo() {
    Program run =
        sandbox.exec(
            "prlimit",
            "--rtprio=0",
            "setpriv",
            "--bounding-set=-sys_nice",
            "--inh-caps=-sys_nice",
            Sandbox.LAUNCHER.toString(),
            "run",
            "link.yaml",
            "--set=stop.frames=10");
    assertThat(run.exits(0).out()).containsPattern("Priority +normal\n");
  }
}
