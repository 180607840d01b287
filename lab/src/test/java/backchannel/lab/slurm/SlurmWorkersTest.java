package backchannel.lab.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.result.Result;
import backchannel.lab.Invocation;
import backchannel.lab.command.SweepTaskCommand;
import backchannel.lab.slurm.Cluster.RefusedException;
import backchannel.lab.slurm.Cluster.Task;
import backchannel.lab.sweep.Axis;
import backchannel.lab.sweep.FragileCode;
import backchannel.lab.sweep.Sweep;
import backchannel.lab.sweep.SweepFiles;
import backchannel.lab.sweep.SweepFolder;
import backchannel.lab.sweep.SweepResult;
import backchannel.lab.sweep.SweepRunner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The faults that a real cluster shows only now and then. SlurmIT has a real one. */
class SlurmWorkersTest {
  private static final Sweep SWEEP =
      Sweep.of(
          Draft.empty()
              .set("outer", "{code: uncoded, info_bits: 128}")
              .set("inner.rounds=1")
              .set("stop", "{frames: 4000, frame_errors: 40}"),
          Catalog.builtIn(),
          List.of(Axis.parse("forward.ebn0_db=5,7,8,9,14,15")),
          List.of());
  private static final int ARRAY_SIZE = 3;
  private static final String POLICY =
      "\nsbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";

  @TempDir private Path temporary;

  private final Simulated cluster = new Simulated();
  private final List<String> log = new ArrayList<>();
  private long nanos;

  /** A cluster whose tasks meet their fate whenever the queue is read. */
  private final class Simulated implements Cluster {
    final List<Task> queue = new ArrayList<>();
    UnaryOperator<Task> fate = this::complete;
    int submitLimit = Integer.MAX_VALUE;
    int outages;
    String refusal = "";

    Task complete(Task task) {
      Path array = temporary.resolve("out/shards/slurm/" + task.name() + ".json");
      assertThat(
              Invocation.of(new SweepTaskCommand(), array.toString(), "" + task.index()).exitCode())
          .isZero();
      return in("COMPLETED", task);
    }

    List<Task> live() {
      return queue.stream().filter(task -> !task.ended()).toList();
    }

    @Override
    public int mostTasksInArray() {
      return ARRAY_SIZE;
    }

    @Override
    public void submit(String name, int tasks, Path folder, String script) throws RefusedException {
      assertThat(tasks).isBetween(1, ARRAY_SIZE);
      if (!refusal.isEmpty()) {
        throw new RefusedException(refusal);
      }
      if (live().size() + tasks > submitLimit) {
        throw new RefusedException("sbatch: error: QOSMaxSubmitJobPerUserLimit" + POLICY);
      }
      long job = queue.size();
      for (int i = 0; i < tasks; i++) {
        queue.add(new Task(name, job, i, "PENDING"));
      }
    }

    @Override
    public List<Task> tasks(Collection<String> names) throws RefusedException {
      if (outages-- > 0) {
        throw new RefusedException("Socket timed out");
      }
      queue.replaceAll(task -> task.ended() ? task : fate.apply(task));
      return queue.stream().filter(task -> names.contains(task.name())).toList();
    }

    @Override
    public void cancel(List<Task> tasks) {
      queue.replaceAll(task -> tasks.contains(task) ? in("CANCELLED", task) : task);
    }
  }

  private static Cluster.Task in(String state, Cluster.Task task) {
    return new Cluster.Task(task.name(), task.job(), task.index(), state);
  }

  @BeforeEach
  void makeARelease() throws IOException {
    Files.createDirectories(temporary.resolve("home/bin"));
    Files.createDirectories(temporary.resolve("home/lib"));
  }

  private SlurmWorkers workers(SweepFolder folder) {
    return workers(folder, 0.002);
  }

  private SlurmWorkers workers(SweepFolder folder, double taskSeconds) {
    JobFolder jobs = new JobFolder(folder.shards(), temporary.resolve("home"), null);
    return new SlurmWorkers(
        cluster,
        folder,
        jobs,
        new SlurmWorkers.Limits(taskSeconds, 8, ARRAY_SIZE),
        () -> nanos += 60_000_000_000L,
        log::add);
  }

  private SweepResult run(BooleanSupplier cancelled) {
    try (SweepFolder folder = SweepFolder.open(temporary.resolve("out"), SWEEP)) {
      return new SweepRunner(state -> workers(folder), cancelled, (fraction, text) -> {})
          .run(SWEEP, folder);
    }
  }

  private void assertFinishesAsALocalSweepDoes() {
    SweepResult result = run(() -> false);
    assertThat(result.points())
        .hasSize(5)
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields(
            "environment", "processes", "experiment")
        .isEqualTo(SweepRunner.silent(1).run(SWEEP).points());
    assertThat(result.skipped()).hasSize(1);
    assertThat(cluster.live()).isEmpty();
    assertThat(temporary.resolve("out/shards/slurm")).doesNotExist();
  }

  @Test
  void tasksThatAreKilledRequeuedOrRunTwiceCountOnce() {
    // In turn, since how many tasks there are depends on time, and a run of failures ends a sweep.
    AtomicInteger tasks = new AtomicInteger();
    cluster.fate =
        task ->
            switch (tasks.getAndIncrement() % 6) {
              case 0 -> in("NODE_FAIL", task);
              case 1 -> in("REQUEUED", cluster.complete(task));
              case 3 -> in("A_STATE_OF_A_LATER_SLURM", task);
              case 2 -> cluster.complete(cluster.complete(task));
              default -> cluster.complete(task);
            };
    assertFinishesAsALocalSweepDoes();
  }

  @Test
  void aPointThatFailsOnANodeIsMarkedAndIsNoFaultOfTheTask() {
    FragileCode code = new FragileCode();
    cluster.fate =
        task -> {
          Path array = temporary.resolve("out/shards/slurm/" + task.name() + ".json");
          new SweepTask().run(array, task.index(), code.catalog, () -> false);
          return in("COMPLETED", task);
        };
    Sweep sweep = code.sweep();
    try (SweepFolder folder = SweepFolder.open(temporary.resolve("out"), sweep)) {
      SweepResult result =
          new SweepRunner(state -> workers(folder), () -> false, (fraction, text) -> {})
              .run(sweep, folder);

      assertThat(result.failed())
          .hasSize(2)
          .allMatch(point -> point.error().contains("out of order"));
      assertThat(result.points()).extracting(Result::frames).containsExactly(300L, 300L);
    }
    assertThat(log).isEmpty();
  }

  @Test
  void aFailedTaskInEveryArrayIsNoReasonToGiveUp() throws InterruptedException {
    cluster.fate = task -> task;
    try (SweepFolder folder = SweepFolder.open(temporary.resolve("out"), SWEEP)) {
      JobFolder jobs = new JobFolder(folder.shards(), temporary.resolve("home"), null);
      SlurmWorkers workers =
          new SlurmWorkers(
              cluster,
              folder,
              jobs,
              new SlurmWorkers.Limits(0.0002, 8, 2),
              () -> nanos += 60_000_000_000L,
              log::add);
      workers.advance();
      assertThat(cluster.live()).hasSize(6);
      cluster.fate = task -> task.index() == 0 ? in("NODE_FAIL", task) : cluster.complete(task);
      workers.advance();
    }
    assertThat(log).filteredOn(line -> line.contains("NODE_FAIL")).hasSize(3);
    assertThat(cluster.live()).isNotEmpty();
  }

  @Test
  void keepsWithinASubmitLimitAndOutlastsAnOutage() {
    cluster.submitLimit = 1;
    cluster.outages = 5;
    assertFinishesAsALocalSweepDoes();
    assertThat(log)
        .anyMatch(line -> line.contains("waits for room"))
        .anyMatch(line -> line.contains("Socket timed out"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sbatch: error: AssocGrpSubmitJobsLimit" + POLICY,
        "sbatch: error: AssocMaxSubmitJobLimit" + POLICY,
        "sbatch: error: MaxSubmitJobsPerAccount" + POLICY,
        "A\nsite's\nlong\nbanner\nsbatch: error: QOSGrpSubmitJobsLimit" + POLICY,
        "sbatch: error: Slurm job queue full, sleeping and retrying",
        "sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying",
        "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation"
      })
  void waitsForRoomAndThenTakesAllThatItMay(String refusal) throws InterruptedException {
    cluster.fate = task -> task;
    cluster.refusal = refusal;
    try (SweepFolder folder = SweepFolder.open(temporary.resolve("out"), SWEEP)) {
      // So short that each of the six points needs a task of its own.
      SlurmWorkers workers = workers(folder, 0.0002);
      for (int poll = 0; poll < 5; poll++) {
        workers.advance();
      }
      assertThat(workers.describe()).contains("0 of 0 tasks");
      cluster.refusal = "";
      workers.advance();
    }
    assertThat(cluster.live()).hasSize(6);
    assertThat(log).singleElement().asString().contains("waits for room");
  }

  @Test
  void aSecondCommandAdoptsTheJobsOfOneThatDied() throws InterruptedException {
    cluster.fate = task -> task;
    for (int command = 0; command < 2; command++) {
      List<Cluster.Task> before = List.copyOf(cluster.queue);
      try (SweepFolder folder = SweepFolder.open(temporary.resolve("out"), SWEEP)) {
        workers(folder).advance();
      }
      assertThat(cluster.queue.equals(before)).isEqualTo(command == 1);
    }
    cluster.fate = cluster::complete;
    assertFinishesAsALocalSweepDoes();
  }

  @Test
  void stoppingCancelsEveryJob() {
    cluster.fate = task -> in("RUNNING", task);
    assertThat(run(() -> !cluster.queue.isEmpty()).status()).isEqualTo(Result.Status.INTERRUPTED);
    assertThat(cluster.queue).allMatch(task -> task.state().equals("CANCELLED"));
  }

  @Test
  void givesUpOnTasksThatNeverDeliver() {
    for (String state : List.of("TIMEOUT", "COMPLETED")) {
      cluster.fate = task -> in(state, task);
      assertThatExceptionOfType(RunFailedException.class)
          .isThrownBy(() -> run(() -> false))
          .withMessageContainingAll(state, "may not share");
    }
    assertThat(temporary.resolve("out/sweep.json")).content().contains("\"failed\"");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"invalid partition specified: x", "QOSMaxWallDurationPerJobLimit" + POLICY})
  void passesOnARefusalThatWaitingCannotMend(String refusal) {
    cluster.refusal = refusal;
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> run(() -> false))
        .withMessageContaining(refusal.lines().findFirst().orElseThrow());
  }

  @Test
  void aDeliveryCutShortIsRunAgain() throws IOException {
    Files.writeString(
        Files.createDirectories(temporary.resolve("out/shards")).resolve("delivery-1.json"),
        "{\"format\":1,\"sw");
    assertFinishesAsALocalSweepDoes();
    assertThat(SweepFiles.list(temporary.resolve("out/shards"), "delivery*")).isEmpty();
  }
}
