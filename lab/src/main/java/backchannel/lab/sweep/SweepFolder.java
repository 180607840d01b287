package backchannel.lab.sweep;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.Migration;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.text.StoredText;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sweep's folder, held by one process: its results, and under shards/ all that resuming needs.
 */
public final class SweepFolder implements AutoCloseable {
  private static final long COUNTS_NANOS = 1_000_000_000L;
  private static final long RESULTS_NANOS = 60_000_000_000L;

  /** However slow the disk or large the sweep, saving takes at most one part in this many. */
  private static final int SAVING_SHARE = 50;

  private final Path path;
  private final FileChannel lock;
  private final boolean resumed;
  private final Definition definition;
  private final SweepState state;
  private long shardsSaved;
  private long countsDueNanos = System.nanoTime();
  private long resultsDueNanos = System.nanoTime() + RESULTS_NANOS;

  /** The content of counts.json. */
  record Counts(String sweep, List<PointCount.Saved> points) {}

  /** The content of a live point's file. The result is migrated as result.json is. */
  record Run(String sweep, JsonNode result) {}

  private SweepFolder(Path path, FileChannel lock, Sweep sweep) {
    this.path = path;
    this.lock = lock;
    state = new SweepState(sweep);
    Path file = Definition.file(shards());
    resumed = Files.exists(file);
    Definition stored = resumed ? Definition.read(shards()) : Definition.of(sweep);
    Optional<String> difference = stored.difference(sweep.experiments());
    if (difference.isPresent()) {
      throw new BadInputException(
          "The folder "
              + path
              + " holds a different sweep ("
              + difference.get()
              + "); choose another with --out.");
    }
    definition = stored.with(sweep.experiments());
    if (!resumed || !definition.equals(stored)) {
      SweepFiles.write(file, definition);
    }
    if (!resumed) {
      // From now on every other command sees that the folder is taken.
      writeResults(Result.Status.INTERRUPTED);
    } else if (Files.exists(countsFile())) {
      Optional<Counts> counts =
          SweepFiles.read(countsFile(), Counts.class, definition.experiments())
              .filter(saved -> id().equals(saved.sweep()));
      if (counts.isEmpty() || !state.restore(counts.get().points())) {
        StoredText.requireValid(countsFile());
        throw new BadInputException(
            countsFile()
                + " is damaged; delete it to start the sweep again, or choose another folder with --out.");
      }
    }
    if (resumed && sweep.live()) {
      IntStream.range(0, sweep.points().size()).forEach(this::restoreRun);
    }
    // What failed for an earlier process is tried again.
    collect(failure -> {});
  }

  /** Opens the folder given with {@code --out}, which is new or holds this sweep; or makes one. */
  public static SweepFolder open(@Nullable Path out, Sweep sweep) {
    Path path = out != null && begun(out) ? out : ResultFolder.create(out, "sweep");
    try {
      Path shards = Files.createDirectories(path.resolve("shards"));
      FileChannel lock = FileChannel.open(shards.resolve("lock"), CREATE, WRITE);
      try {
        if (taken(lock)) {
          throw new BadInputException(
              "Another sweep is running in "
                  + path
                  + "; wait for it, or choose another folder with --out.");
        }
        return new SweepFolder(path, lock, sweep);
      } catch (RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException e) {
      throw new BadInputException("Cannot write in " + path + ": " + Failures.reason(e) + ".", e);
    }
  }

  /** The experiments of the sweep that a folder holds, or none. */
  public static List<JsonNode> experimentsIn(@Nullable Path out) {
    return out != null && begun(out)
        ? Definition.read(out.resolve("shards")).experiments()
        : List.of();
  }

  private static boolean begun(Path out) {
    return Files.exists(Definition.file(out.resolve("shards")));
  }

  private static boolean taken(FileChannel lock) {
    try {
      return lock.tryLock() == null;
    } catch (OverlappingFileLockException byThisProcess) {
      return true;
    } catch (IOException noLocks) {
      // Some cluster file systems have none. Two sweeps there repeat work, but count it once.
      return false;
    }
  }

  public Path path() {
    return path;
  }

  /** Where other processes find the definition and leave their shards. */
  public Path shards() {
    return path.resolve("shards");
  }

  public String id() {
    return definition.id();
  }

  public boolean resumed() {
    return resumed;
  }

  public SweepState state() {
    return state;
  }

  private Path countsFile() {
    return shards().resolve("counts.json");
  }

  private Path runFile(int point) {
    return shards().resolve("run-" + point + ".json");
  }

  private void restoreRun(int point) {
    Path file = runFile(point);
    if (Files.notExists(file)) {
      return;
    }
    String damaged = file + " is damaged; delete it to run that point again.";
    JsonNode result =
        SweepFiles.read(file, Run.class)
            .filter(run -> id().equals(run.sweep()) && run.result().hasNonNull("fer_interval"))
            .orElseThrow(() -> new BadInputException(damaged))
            .result();
    Migration.result(result);
    try {
      state.restoreRun(point, Json.MAPPER.treeToValue(result, Result.class));
    } catch (JsonProcessingException e) {
      throw new BadInputException(damaged, e);
    }
  }

  private boolean saveRuns() {
    return state.saveRuns(
        (point, result) ->
            SweepFiles.write(runFile(point), new Run(id(), Json.MAPPER.valueToTree(result))));
  }

  /** Counts what other processes have left. A file goes only once its shards are saved. */
  public void collect() {
    collect(state::fail);
  }

  private void collect(Consumer<ShardFailure> failed) {
    List<Path> files = SweepFiles.list(shards(), ShardsFile.GLOB);
    for (Path file : files) {
      // The shards of a damaged file stay missing, so they are run again.
      SweepFiles.read(file, ShardsFile.class, definition.experiments())
          .filter(delivery -> id().equals(delivery.sweep()))
          .ifPresent(
              delivery -> {
                delivery.shards().forEach(state::add);
                delivery.failures().forEach(failed);
              });
    }
    if (!files.isEmpty()) {
      saveCounts();
      files.forEach(file -> file.toFile().delete());
    }
  }

  void saveIfDue() {
    if (saveRuns()) {
      writeResults(Result.Status.INTERRUPTED);
    }
    long now = System.nanoTime();
    if (now - countsDueNanos >= 0 && state.shardsAdded() > shardsSaved) {
      saveCounts();
      if (now - resultsDueNanos >= 0) {
        writeResults(Result.Status.INTERRUPTED);
        resultsDueNanos = now + RESULTS_NANOS;
      }
      countsDueNanos = now + Math.max(COUNTS_NANOS, SAVING_SHARE * (System.nanoTime() - now));
    }
  }

  /** Saves everything. {@code unfinished} is the status of whatever is not done. */
  SweepResult finish(Result.Status unfinished) {
    saveRuns();
    saveCounts();
    return writeResults(unfinished);
  }

  private void saveCounts() {
    shardsSaved = state.shardsAdded();
    SweepFiles.write(countsFile(), new Counts(definition.id(), state.save()));
  }

  private SweepResult writeResults(Result.Status unfinished) {
    SweepResult result =
        state.result(
            unfinished,
            new Result.Environment(Build.version(), Build.commit(), definition.startTime()));
    ResultFolder.write(path.resolve("sweep.json"), Json.pretty(result) + "\n");
    ResultFolder.write(path.resolve("points.csv"), SweepTables.csv(result));
    return result;
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
