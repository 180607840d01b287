package backchannel.lab.slurm;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** What a user may tell sbatch, by options or by the variables that stand for them in sbatch(1). */
public final class SbatchOptions {
  /** Options that the sweep sets itself, or with which it could not follow its jobs. */
  private static final List<String> RESERVED =
      List.of(
          "--array",
          "--job-name",
          "--output",
          "--error",
          "--chdir",
          "--wrap",
          "--wait",
          "--clusters",
          "--test-only",
          "--quiet",
          "--help",
          "--usage",
          "--version");

  private static final String RESERVED_LETTERS = "aJoeDWMQhV";

  /** Settings that would hide jobs from squeue, or give a command an option behind our back. */
  private static final Pattern UNWANTED_VARIABLES =
      Pattern.compile("SQUEUE_.*|SCANCEL_.*|SBATCH_(WAIT|ERROR|EXPORT|CLUSTERS)");

  private SbatchOptions() {}

  /** Refuses an option of {@code --sbatch} that the sweep cannot pass on. */
  public static void check(String option) {
    if (!option.matches("(?s)-(-?[A-Za-z]).*")) {
      throw new BadInputException(
          "--sbatch takes one whole option, as in --sbatch=--qos=low, not "
              + Names.quote(option)
              + ".");
    }
    // sbatch takes the start of a long name, and a letter behind those that have no value.
    String name =
        option.startsWith("--")
            ? option.split("=", 2)[0]
            : option.replaceFirst("(?s)-[HOsv]*(.).*", "-$1");
    if (name.startsWith("--")
        ? RESERVED.stream().anyMatch(reserved -> reserved.startsWith(name))
        : RESERVED_LETTERS.contains(name.substring(1))) {
      throw new BadInputException(
          "--sbatch cannot pass "
              + name
              + ", since the sweep must name, place and follow its own jobs.");
    }
  }

  /** Refuses variables that would send jobs where squeue and scancel do not look. */
  static void checkVariables(Map<String, String> environment) {
    // All four commands read SLURM_CLUSTERS, and sbatch prefers it. scancel takes only its first.
    String common = environment.getOrDefault("SLURM_CLUSTERS", "");
    if (common.contains(",") || common.equalsIgnoreCase("all")) {
      throw new BadInputException(
          "SLURM_CLUSTERS must name one cluster, on which the sweep can follow its jobs, not "
              + Names.quote(common)
              + ".");
    }
    if (common.isEmpty() && !environment.getOrDefault("SBATCH_CLUSTERS", "").isEmpty()) {
      throw new BadInputException(
          "SBATCH_CLUSTERS would send jobs where the sweep cannot follow them; unset it, or name one cluster in SLURM_CLUSTERS.");
    }
  }

  static boolean isUnwanted(String variable) {
    return UNWANTED_VARIABLES.matcher(variable).matches();
  }

  /** Whether the user has asked for memory. sbatch refuses to be asked in two ways. */
  static boolean askForMemory(List<String> options, Map<String, String> environment) {
    return options.stream().anyMatch(option -> option.matches("(?s)--mem(-p.*|=.*)?"))
        || environment.keySet().stream().anyMatch(name -> name.startsWith("SBATCH_MEM_PER_"));
  }
}
