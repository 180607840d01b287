package backchannel.lab.command;

import static backchannel.lab.command.OptionValues.require;

import backchannel.coding.BadInputException;
import backchannel.coding.FeedbackCode;
import backchannel.coding.text.Names;
import backchannel.coding.text.Unit;
import backchannel.experiment.document.Json;
import backchannel.lab.plan.Goal;
import backchannel.lab.plan.Plan;
import backchannel.lab.plan.PlanFile;
import backchannel.lab.plan.PlanSummary;
import backchannel.lab.plugin.Plugins;
import backchannel.lab.text.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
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
  @Option(
      names = "--bits-per-sample",
      required = true,
      paramLabel = "B",
      description = "The least information bits for each complex sample, as in 1.5 or 5/3.")
  private String bitsPerSample = "";

  @Mixin private Sigma2Option sigma2;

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
      names = "--scheme",
      paramLabel = "NAME",
      description = "The inner scheme: chance-love (the default), quantized-sk, posterior, or any.")
  private String scheme = "chance-love";

  @Option(
      names = "--frame-bits",
      paramLabel = "K",
      description =
          "The most information bits in a frame, from 20 to 8448. By default the 5G codes, quantized-sk and posterior take up to 1920, and the others keep their usual size.")
  private @Nullable Integer frameBits;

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
    if (plugins.catalog().outerCodes().stream().anyMatch(Plugins::inPython)) {
      throw new BadInputException(
          "plan cannot search outer codes in Python, since it would take hours; measure them with 'sweep'.");
    }
    Path target = save == null ? null : PlanFile.writable(save);
    Plan plan;
    try (Progress progress = new Progress()) {
      plan = Plan.make(goal, plugins.catalog(), progress);
    }
    System.out.println(
        json ? Json.pretty(plan) : PlanSummary.of(plan, bitsPerSample, sigma2.text()));
    if (target != null) {
      PlanFile.write(plan, target);
      System.err.println("Saved. Try it with: backchannel run " + save);
    }
  }

  private Goal goal() {
    String[] fraction = bitsPerSample.split("/", 2);
    double bits =
        OptionValues.number("--bits-per-sample", fraction[0], Unit.NONE)
            / (fraction.length == 1
                ? 1
                : OptionValues.number("--bits-per-sample", fraction[1], Unit.NONE));
    require(bits > 0 && Double.isFinite(bits), "--bits-per-sample must be above 0", bitsPerSample);
    double noise = sigma2.ratio();
    require(noise >= 0 && noise <= 1e6, "--sigma2 must be from 0 to 1e6 (60dB)", sigma2.text());
    double rate = OptionValues.number("--fer", fer, Unit.PROBABILITY);
    require(rate >= 1e-6 && rate <= 0.5, "--fer must be from 1e-6 to 0.5", fer);
    OptionValues.within("--max-rounds", maxRounds, 1, FeedbackCode.MAX_ROUNDS);
    if (frameBits != null) {
      OptionValues.within("--frame-bits", frameBits, 20, 8448);
    }
    List<String> schemes = Stream.of(Goal.Scheme.values()).map(Goal.Scheme::label).toList();
    String label = Names.match(scheme, schemes).orElse("");
    require(!label.isEmpty(), "--scheme must be " + Names.either(schemes), Names.quote(scheme));
    Goal.Scheme chosen = Goal.Scheme.valueOf(label.toUpperCase(Locale.ROOT).replace('-', '_'));
    return new Goal(bits, noise, rate, maxRounds, frameBits, chosen);
  }
}
