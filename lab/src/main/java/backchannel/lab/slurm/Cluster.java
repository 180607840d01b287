package backchannel.lab.slurm;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a sweep asks of Slurm. Each call is one request to its controller. */
interface Cluster {
  /** The most tasks that one array may have. */
  int mostTasksInArray();

  /** Submits an array of tasks numbered from 0, each of which runs the script in that folder. */
  void submit(String name, int tasks, Path folder, String script) throws RefusedException;

  /** The tasks of this user's jobs with these names, as far as Slurm still remembers them. */
  List<Task> tasks(Collection<String> names) throws RefusedException;

  void cancel(List<Task> tasks) throws RefusedException;

  /** One task of a job array. */
  record Task(String name, long job, int index, String state) {
    /** The states of squeue(1) that are final. In any other, known or not, a task may yet run. */
    private static final Set<String> ENDED =
        Set.of(
            "BOOT_FAIL",
            "CANCELLED",
            "COMPLETED",
            "DEADLINE",
            "FAILED",
            "NODE_FAIL",
            "OUT_OF_MEMORY",
            "PREEMPTED",
            "REVOKED",
            "TIMEOUT");

    boolean ended() {
      return ENDED.contains(state);
    }
  }

  /** A Slurm command failed. The message is the start of what it said. */
  final class RefusedException extends Exception {
    private static final long serialVersionUID = 1;

    private static final int MOST_LINES = 4;

    /**
     * The five limits on submitted jobs, sbatch's words for a full queue, and a controller that is
     * out of reach. "Job violates accounting/QOS policy (job submit limit, …)" alone is no sign: it
     * follows limits on time and size too.
     */
    private static final Pattern TEMPORARY =
        Pattern.compile(
            "(Max|Grp)Submit|MaxJobCount|retrying|temporarily unavailable|Socket timed out|Unable to contact slurm controller|did not answer");

    private final boolean temporary;

    RefusedException(String said) {
      super(
          said.lines()
              .map(String::strip)
              .filter(line -> !line.isEmpty())
              .distinct()
              .limit(MOST_LINES)
              .collect(Collectors.joining("; "))
              .replaceAll("\\.$", ""));
      temporary = TEMPORARY.matcher(said).find();
    }

    /** Whether the same request may succeed later. */
    boolean temporary() {
      return temporary;
    }
  }
}
