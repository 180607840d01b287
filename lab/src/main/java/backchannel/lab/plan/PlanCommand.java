package backchannel.lab.plan;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.command.PluginOption;
import backchannel.lab.text.Progress;
import backchannel.lab.text.Table;
import backchannel.lab.text.Typed;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code backchannel plan}. */
@Command(
    name = "plan",
    description = "Find the code, modulation and rounds that need the least Eb/N0.",
    sortOptions = false,
    sortSynopsis = false)
public final class PlanCommand implements Runnable {
  private static final String HEADER = "# From: backchannel plan ";

  @Option(
      names = "--bits-per-sample",
      required = true,
      paramLabel = "B",
      description = "The least information bits for each complex sample, as in 1.5 or 5/3.")
  private String bitsPerSample = "";

  @Option(
      names = "--sigma2",
      required = true,
      paramLabel = "S",
      description = "The feedback noise over the forward noise: linear, or as in -20dB.")
  private String sigma2 = "";

  @Option(
      names = "--fer",
      paramLabel = "P",
      description = "The frame error rate to reach, from 1e-6 to 0.5. The default is 0.01.")
  private String fer = "0.01";

  @Option(
      names = "--max-rounds",
      paramLabel = "N",
      description = "The most rounds, which bounds the latency. The default is 64.")
  private int maxRounds = 64;

  @Option(
      names = "--save",
      paramLabel = "FILE",
      description =
          "Write the best link as an experiment file. Only an earlier plan is overwritten.")
  private @Nullable Path save;

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  @Mixin private PluginOption plugins;

  @Override
  public void run() {
    Goal goal = goal();
    Path target = save == null ? null : writable(save);
    Plan plan;
    try (Progress progress = new Progress()) {
      plan = Plan.make(goal, plugins.catalog(), progress);
    }
    System.out.println(json ? Json.pretty(plan) : describe(plan));
    if (target != null) {
      ResultFolder.write(target, fileText(plan, target));
      System.err.println("Saved. Try it with: backchannel run " + save);
    }
  }

  private Goal goal() {
    String[] fraction = bitsPerSample.split("/", 2);
    double bits =
        Typed.number("--bits-per-sample", fraction[0], Unit.NONE)
            / (fraction.length == 1
                ? 1
                : Typed.number("--bits-per-sample", fraction[1], Unit.NONE));
    require(bits > 0 && Double.isFinite(bits), "--bits-per-sample must be above 0", bitsPerSample);
    double noise = Typed.ratio("--sigma2", sigma2);
    require(noise >= 0 && noise <= 1e6, "--sigma2 must be from 0 to 1e6 (60dB)", sigma2);
    double rate = Typed.number("--fer", fer, Unit.PROBABILITY);
    require(rate >= 1e-6 && rate <= 0.5, "--fer must be from 1e-6 to 0.5", fer);
    require(maxRounds >= 1 && maxRounds <= 64, "--max-rounds must be from 1 to 64", maxRounds);
    return new Goal(bits, noise, rate, maxRounds);
  }

  private static void require(boolean holds, String rule, Object typed) {
    if (!holds) {
      throw new BadInputException(rule + ", not " + typed + ".");
    }
  }

  /** The file to write, checked before the search so that none is wasted. */
  private static Path writable(Path file) {
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      if (Files.exists(target) && !replaceable(target)) {
        throw new BadInputException(
            "--save would replace " + file + ", which is not a saved plan; choose another name.");
      }
      Path folder = target.resolveSibling("");
      if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
        throw new BadInputException(
            "--save cannot write " + file + ": its folder is missing or read-only.");
      }
      return target;
    } catch (IOException e) {
      throw new BadInputException(
          "--save cannot write " + file + ": " + Failures.reason(e) + ".", e);
    }
  }

  private static boolean replaceable(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return HEADER.startsWith(new String(in.readNBytes(HEADER.length()), ISO_8859_1));
    }
  }

  private String fileText(Plan plan, Path target) {
    if (target.toString().toLowerCase(Locale.ROOT).endsWith(".json")) {
      return Json.pretty(plan.best().experiment()) + "\n";
    }
    Goal goal = plan.goal();
    StringBuilder text =
        new StringBuilder(HEADER)
            .append(
                String.format(
                    "--bits-per-sample %s --sigma2 %s --fer %s --max-rounds %d%n",
                    Numbers.show(goal.bitsPerSample()),
                    Numbers.show(goal.sigma2()),
                    Numbers.show(goal.fer()),
                    goal.maxRounds()));
    plan.warnings().forEach(warning -> text.append("# ").append(warning).append('\n'));
    return text + Experiments.toYaml(Draft.of(plan.best().experiment()).resolve(plugins.catalog()));
  }

  private String describe(Plan plan) {
    Plan.Option best = plan.best();
    Plan.Check check = plan.check();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "",
            "outer code",
            "modulation",
            "rounds",
            "bits/sample",
            "Eb/N0",
            "gap to Shannon",
            "latency"));
    rows.add(row("best", best));
    plan.alternatives().stream()
        .filter(other -> !other.equals(plan.openLoop()))
        .forEach(other -> rows.add(row("", other)));
    rows.add(row("open loop", plan.openLoop()));
    StringBuilder text =
        new StringBuilder()
            .append(
                String.format(
                    "For %s bits a sample, σ² = %s and a frame error rate of %s:%n%n",
                    bitsPerSample.strip(), sigma2.strip(), Numbers.show(plan.goal().fer())))
            .append(Table.format(rows))
            .append(
                String.format(
                    "%nThe best link needs %.2f dB, where Shannon's limit is %.2f dB. ",
                    best.ebn0Db(), best.shannonEbn0Db()))
            .append(
                best.rounds() == 1
                    ? "Feedback does not help here."
                    : String.format(
                        "Feedback saves %.2f dB.", plan.openLoop().ebn0Db() - best.ebn0Db()))
            .append(
                String.format(
                    "%nSimulated there, %,d of %,d frames were wrong: %.2e (95%%: %.2e to %.2e).",
                    check.frameErrors(),
                    check.frames(),
                    check.fer(),
                    check.ferInterval().get(0),
                    check.ferInterval().get(1)))
            .append(
                "\nLatency is a frame's, at the default sample rate, delays and margin, before decoding.");
    if (rows.stream().anyMatch(row -> row.get(5).startsWith("~"))) {
      text.append("\n~ marks an Eb/N0 that is extrapolated from higher error rates.");
    }
    plan.warnings().forEach(warning -> text.append("\nWarning: ").append(warning));
    return text.toString();
  }

  private static List<String> row(String label, Plan.Option option) {
    return List.of(
        label,
        option.code(),
        option.modulation(),
        Integer.toString(option.rounds()),
        String.format("%.3f", option.bitsPerSample()),
        String.format("%s%.2f dB", option.extrapolated() ? "~" : "", option.ebn0Db()),
        String.format("%.2f dB", option.gapDb()),
        String.format("%.1f ms", option.latencyMs()));
  }
}
