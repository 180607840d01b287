package backchannel.lab.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.experiment.failure.Failures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The cluster, through sbatch, squeue, scancel and scontrol. No shell sees their arguments. */
final class SlurmCommands implements Cluster {
  private static final long TIMEOUT_NANOS = 120_000_000_000L;

  /** After Ctrl-C there is time for a few short commands, and the counts must still be saved. */
  private static final long STOPPING_TIMEOUT_NANOS = 4_000_000_000L;

  private static final Pattern ARRAY_LIMIT =
      Pattern.compile("(?:MaxArraySize|max_array_tasks) *= *(\\d+)");
  private static final Pattern TASK = Pattern.compile("(?m)^([\\w-]+) (\\d+) (\\d+) (\\w+) *$");

  /**
   * Where memory is a resource, a job that asks for none may be given all of its node's. Elsewhere
   * a node often declares 1 MB, and a job that asks for more is refused.
   */
  private static final Pattern MEMORY_IS_ALLOTTED =
      Pattern.compile("(?im)^SelectTypeParameters *=.*MEMORY");

  private static final String TASK_MEMORY = "--mem=1G";

  /** sbatch says this of a full queue, and then blocks for two minutes. */
  private static final String RETRYING = "sleeping and retrying";

  private final List<String> sbatchOptions = new ArrayList<>();
  private final BooleanSupplier stopping;
  private final int mostTasksInArray;

  /** Reads the cluster's configuration. */
  SlurmCommands(List<String> options, BooleanSupplier stopping) throws RefusedException {
    SbatchOptions.checkVariables(System.getenv());
    this.stopping = stopping;
    String config = run(List.of("scontrol", "show", "config"));
    // Indices run up to MaxArraySize - 1; see slurm.conf(5).
    mostTasksInArray =
        ARRAY_LIMIT
            .matcher(config)
            .results()
            .mapToInt(limit -> Integer.parseInt(limit.group(1)))
            .min()
            .orElseThrow(() -> new RefusedException("scontrol shows no MaxArraySize"));
    if (MEMORY_IS_ALLOTTED.matcher(config).find()
        && !SbatchOptions.askForMemory(options, System.getenv())) {
      sbatchOptions.add(TASK_MEMORY);
    }
    sbatchOptions.addAll(options);
  }

  @Override
  public int mostTasksInArray() {
    return mostTasksInArray;
  }

  @Override
  public void submit(String name, int tasks, Path folder, String script) throws RefusedException {
    List<String> command = new ArrayList<>(List.of("sbatch"));
    command.addAll(sbatchOptions);
    // The script opens its own log, since Slurm would take a % in the folder's name for a pattern.
    command.addAll(
        List.of(
            "--job-name=" + name,
            "--array=0-" + (tasks - 1),
            "--chdir=" + folder,
            "--output=/dev/null",
            "--wrap=" + script));
    String unused = run(command);
  }

  @Override
  public List<Task> tasks(Collection<String> names) throws RefusedException {
    return parseTasks(
        run(
            List.of(
                "squeue",
                "--me",
                "--all",
                "--array",
                "--states=all",
                "--noheader",
                "--format=%j %F %K %T",
                "--name=" + String.join(",", names))));
  }

  static List<Task> parseTasks(String listing) {
    return TASK.matcher(listing)
        .results()
        .map(
            line ->
                new Task(
                    line.group(1),
                    Long.parseLong(line.group(2)),
                    Integer.parseInt(line.group(3)),
                    line.group(4)))
        .toList();
  }

  @Override
  public void cancel(List<Task> tasks) throws RefusedException {
    List<String> command = new ArrayList<>(List.of("scancel", "--quiet"));
    tasks.stream()
        .collect(
            Collectors.groupingBy(
                Task::job,
                Collectors.mapping(
                    task -> Integer.toString(task.index()), Collectors.joining(","))))
        .forEach((job, indices) -> command.add(job + "_[" + indices + "]"));
    String unused = run(command);
  }

  private String run(List<String> command) throws RefusedException {
    String name = command.get(0);
    try {
      // A file, since a pipe would fill while this thread watches the clock.
      Path output = Files.createTempFile("backchannel-", ".txt");
      try {
        ProcessBuilder builder =
            new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
        builder.environment().keySet().removeIf(SbatchOptions::isUnwanted);
        Process process = builder.start();
        process.getOutputStream().close();
        boolean answered = await(process, output);
        String text = read(output);
        if (!answered || process.exitValue() != 0) {
          throw new RefusedException(
              !text.isBlank() ? text : name + (answered ? " failed" : " did not answer"));
        }
        return text;
      } finally {
        Files.deleteIfExists(output);
      }
    } catch (IOException e) {
      throw new RefusedException(
          name
              + " could not be started ("
              + Failures.reason(e.getCause() == null ? e : e.getCause())
              + ")");
    }
  }

  private static String read(Path output) throws IOException {
    return new String(Files.readAllBytes(output), UTF_8);
  }

  private boolean await(Process process, Path output) throws IOException {
    long started = System.nanoTime();
    try {
      while (System.nanoTime() - started
          < (stopping.getAsBoolean() ? STOPPING_TIMEOUT_NANOS : TIMEOUT_NANOS)) {
        if (process.waitFor(100, TimeUnit.MILLISECONDS)) {
          return true;
        }
        if (read(output).contains(RETRYING)) {
          break;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    process.destroyForcibly();
    return false;
  }
}
