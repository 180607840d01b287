package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** {@code sweep --slurm} on a real Slurm of one node, whose arrays may have two tasks. */
@Tag("system")
class SlurmIT {
  /** A name that a shell, or Slurm's patterns for file names, would spoil. */
  private static final String OUT = "deep 100%j $curve";

  /**
   * A sweep's first tasks are sized by a guess, and the rest by the speed that those measured. So
   * this has enough points for three first tasks, and leaves little to the rest, of which a busy
   * machine would make dozens. The point at 10.2 dB has its last errors there, and 14 dB has none.
   */
  private static final String CURVE =
      "sweep --json --set outer.code=uncoded --set outer.info_bits=256 --set inner.rounds=1 --vary forward.ebn0_db=1:0.5:8.5,10.2,14,15 --set stop.frames=60000 --set stop.frame_errors=27";

  @AutoClose final Sandbox sandbox = new Sandbox().frugal();
  private long namespace;

  private void startSlurm(String... settings) throws IOException {
    Files.createDirectory(sandbox.path("slurm"));
    try (InputStream script =
        Objects.requireNonNull(getClass().getResourceAsStream("/one-node-slurm.sh"))) {
      Files.copy(script, sandbox.path("slurm.sh"));
    }
    sandbox.env("SLURM_CONF", sandbox.path("slurm/slurm.conf").toString());
    List<String> command =
        new ArrayList<>(
            List.of("unshare", "--net", "--uts", "--pid", "--mount-proc", "--kill-child"));
    command.addAll(List.of("sh", "slurm.sh", "slurm"));
    command.addAll(List.of(settings));
    namespace = sandbox.exec(command).says("Slurm is ready").pid();
  }

  private Program inside(String words, String... more) {
    List<String> command =
        new ArrayList<>(List.of("nsenter", "--net", "--uts", "--target", "" + namespace));
    for (String word : words.split(" ", -1)) {
      command.add(word.equals("sweep") ? Sandbox.LAUNCHER.toString() : word);
      if (word.equals("sweep")) {
        command.add(word);
      }
    }
    command.addAll(List.of(more));
    return sandbox.exec(command);
  }

  private Program sweep(String options) {
    return inside(CURVE + " --slurm --task-time=1s " + options, "--out", OUT);
  }

  private List<String> queue(String options) {
    return inside("squeue --noheader --array " + options).exits(0).out().lines().toList();
  }

  private Program withItsFirstTasks(Program sweep) {
    return sweep.until("three tasks", () -> queue("--format=%i").size() == 3);
  }

  private String runningTask(Program sweep) {
    sweep.until("a running task", () -> !queue("--states=R --format=%i").isEmpty());
    return queue("--states=R --format=%i").get(0);
  }

  private static JsonNode counts(Program sweep) {
    JsonNode result = sweep.exits(0).json();
    result
        .get("points")
        .forEach(point -> ((ObjectNode) point).remove(List.of("environment", "processes")));
    return result;
  }

  @Test
  void aSweepOutlivesEveryMishapAndCountsAsALocalOneDoes() throws IOException {
    // This node declares 1 MB of memory, so a task that asked for any would be refused.
    startSlurm("SelectTypeParameters=CR_CPU");
    assertThat(sweep("--partition=none").exits(2).says("Slurm refused").err())
        .contains("invalid partition");

    // Ctrl-C cancels the jobs, which had the options given.
    Program stopped =
        withItsFirstTasks(sweep("--partition=closed --time=7 --sbatch=--comment=mine"));
    assertThat(queue("--format=%P,%l,%k")).containsOnly("closed,7:00,mine");
    stopped.signal("INT").exits(130);
    assertThat(queue("--format=%i")).isEmpty();

    // A command that is killed leaves its jobs to the next.
    withItsFirstTasks(sweep("--partition=closed")).signal("KILL").await();
    List<String> orphans = queue("--format=%i");
    Program resumed = sweep("--partition=open").says("tasks running");
    assertThat(queue("--format=%i")).containsAll(orphans);

    // One task is killed as it starts, and another is requeued.
    Path gate = Files.createFile(sandbox.path("slurm/wait"));
    inside("scontrol update PartitionName=closed State=UP").exits(0);
    inside("scancel", runningTask(resumed)).exits(0);
    resumed.says("submitted again: CANCELLED");
    inside("scontrol requeue", runningTask(resumed)).exits(0);
    Files.delete(gate);

    JsonNode result = counts(resumed);
    assertThat(result.get("points")).hasSize(18);
    assertThat(result).isEqualTo(counts(sandbox.run(CURVE.split(" ", -1))));
    assertThat(queue("--states=PD,R --format=%i")).isEmpty();
    assertThat(sandbox.path(OUT + "/report.html")).isNotEmptyFile();
  }

  @Test
  void aTaskSharesItsNodeKeepsItsEnvironmentAndWaitsForAFullQueue() throws IOException {
    startSlurm(
        "SelectTypeParameters=CR_Core_Memory", "NodeName=DEFAULT RealMemory=4000", "MaxJobCount=3");
    inside("sbatch --partition=open --mem=100 --output=/dev/null", "--wrap=sleep 600").exits(0);
    Path javaLog = sandbox.path("java.log");
    sandbox
        .env("SBATCH_EXPORT", "NONE")
        .env("BACKCHANNEL_JAVA_OPTS", "-Xlog:gc+init:file=" + javaLog);

    // The first task runs beside that job, and Slurm remembers both for minutes.
    Program sweep = sweep("--partition=open").says("the sweep waits for room");
    sweep.until("a task's end", () -> queue("--states=CD --format=%m").contains("1G"));

    assertThat(javaLog).content().contains("Heap Max Capacity: 768M");
    sweep.signal("INT").exits(130);
  }
}
