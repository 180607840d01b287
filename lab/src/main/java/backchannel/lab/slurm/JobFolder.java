package backchannel.lab.slurm;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.lab.plugin.PluginFiles;
import backchannel.lab.sweep.SweepFiles;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The folder shards/slurm, where tasks start. It has their work, their logs, and a copy of the
 * program: so the nodes need share nothing else, and a rebuild cannot change a task in the queue.
 */
final class JobFolder {
  /**
   * Left to itself, Java takes a quarter of a job's memory for its heap, or a quarter of the node's
   * where Slurm uses no cgroups. The user's own options come later, and so prevail.
   */
  private static final String HEAP =
      """
      if [ "${SLURM_MEM_PER_NODE:-0}" -ge 128 ]; then
        export BACKCHANNEL_JAVA_OPTS="-Xmx$((SLURM_MEM_PER_NODE * 3 / 4))m ${BACKCHANNEL_JAVA_OPTS:-}"
      fi
      """;

  private final Path path;
  private final Path home;
  private final @Nullable Path plugins;

  /** {@code home} is the release that holds bin/ and lib/. */
  JobFolder(Path shards, Path home, @Nullable Path plugins) {
    this.path = shards.toAbsolutePath().resolve("slurm");
    this.home = home;
    this.plugins = plugins;
  }

  Path path() {
    return path;
  }

  /** The arrays that an earlier process left. */
  List<JobArray> arrays() {
    return !Files.isDirectory(path)
        ? List.of()
        : SweepFiles.list(path, "backchannel-*.json").stream()
            .flatMap(file -> SweepFiles.read(file, JobArray.class).stream())
            .toList();
  }

  /** Copies the program. No task may be running. */
  void install() {
    Path program = path.resolve("program");
    delete(program);
    try {
      for (String part : List.of("bin", "lib")) {
        copy(home.resolve(part), program.resolve(part));
      }
      if (plugins != null) {
        for (Map.Entry<String, Path> file : PluginFiles.of(plugins).entrySet()) {
          Path copy = program.resolve("plugins").resolve(file.getKey());
          Files.createDirectories(copy.resolveSibling(""));
          Files.copy(file.getValue(), copy);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    for (Path entry : SweepFiles.list(from, "*")) {
      if (Files.isDirectory(entry)) {
        copy(entry, to.resolve(entry.getFileName()));
      } else {
        Files.copy(entry, to.resolve(entry.getFileName()));
      }
    }
  }

  /** Saves the array's work, and gives the script that runs a task of it. */
  String add(JobArray array) {
    SweepFiles.write(path.resolve(array.name() + ".json"), array);
    return HEAP
        + String.format(
            "exec sh program/bin/backchannel sweep-task %1$s.json %2$s %3$s >>%1$s-%2$s.log 2>&1",
            array.name(),
            "$SLURM_ARRAY_TASK_ID",
            plugins == null ? "" : "--plugins program/plugins");
  }

  /** Forgets an array that has ended. */
  void remove(JobArray array) {
    delete(path.resolve(array.name() + ".json"));
  }

  Path log(String name, int task) {
    return path.resolve(name + "-" + task + ".log");
  }

  /** What a failed task said, for the user. */
  String describeLog(Path log) {
    try {
      List<String> lines = new String(Files.readAllBytes(log), UTF_8).strip().lines().toList();
      return log
          + (lines.isEmpty()
              ? " is empty"
              : " ends: " + lines.get(lines.size() - 1).replaceAll("\\.$", ""));
    } catch (IOException e) {
      return "it left no log, so the nodes may not share " + path;
    }
  }

  /** Deletes what it can: a file that a dying task holds open on NFS stays, and does no harm. */
  static void delete(Path tree) {
    File[] entries = Files.isSymbolicLink(tree) ? null : tree.toFile().listFiles();
    for (int i = 0; entries != null && i < entries.length; i++) {
      delete(entries[i].toPath());
    }
    tree.toFile().delete();
  }
}
