package backchannel.lab.plan;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.theory.OpenLoopLimit;
import backchannel.coding.theory.Shannon;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.experiment.result.Result;
import backchannel.lab.sweep.Sweep;
import backchannel.lab.sweep.SweepRunner;
import backchannel.lab.text.Progress;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code plan --json} prints.
 *
 * @param check a simulation of the best link itself, feedback and all, on fresh noise
 * @param openLoopLimitEbn0Db for the best link's frame and rate, by the normal approximation
 * @param otherScheme a better link of the scheme that the goal left out, if the formula finds one
 */
public record Plan(
    Goal goal,
    @JsonUnwrapped Option best,
    @Nullable Double openLoopLimitEbn0Db,
    Check check,
    Option openLoop,
    List<Option> alternatives,
    @Nullable Option otherScheme,
    List<String> warnings) {

  /**
   * A link that meets the goal.
   *
   * @param modulation null for a scheme on blocks of bits
   * @param latencyMs from a frame's first sample leaving until its last arrives
   * @param adaptive whether that is on the adaptive schedule
   * @param extrapolated whether the target is below the error rates that were simulated
   * @param peakDb the power, over the mean, that one value in a million exceeds; null unless the
   *     receiver rounds, and the Eb/N0 is then a prediction
   */
  public record Option(
      String code,
      String scheme,
      @Nullable String modulation,
      int rounds,
      double bitsPerSample,
      double ebn0Db,
      double shannonEbn0Db,
      double gapDb,
      double latencyMs,
      boolean adaptive,
      boolean extrapolated,
      @Nullable Double peakDb,
      JsonNode experiment) {}

  /** The counts of the check. */
  public record Check(long frames, long frameErrors, double fer, List<Double> ferInterval) {}

  /** Searches the catalog's codes. */
  public static Plan make(Goal goal, Catalog catalog, Progress progress) {
    Goal linear = goal.linear();
    Planner.Ranking ranking =
        new Planner(linear, CodeFamily.all(catalog, linear), progress).search();
    List<Candidate> quantized = QuantizedPlanner.best(goal, catalog);
    List<Candidate> links = candidates(goal, ranking, quantized, catalog);
    List<Option> options = links.stream().map(link -> option(link, goal)).toList();
    Candidate winner = links.get(0);
    Option best = options.get(0);
    progress.show(0.9, "Checking the best link");
    Result checked = check(winner.link());
    Check check =
        new Check(
            checked.frames(),
            checked.frameErrors(),
            Objects.requireNonNull(checked.fer()),
            Objects.requireNonNull(checked.ferInterval()));
    List<String> warnings = new ArrayList<>(checked.warnings());
    if (best.extrapolated()) {
      warnings.add(
          String.format(
              "The Eb/N0 is extrapolated from frame error rates down to %.1e, and an error floor would raise it; confirm it with 'sweep'.",
              winner.reached()));
    }
    if (check.ferInterval().get(0) > goal.fer()) {
      warnings.add(
          String.format(
              "The check had a frame error rate of %.1e, above the target; find the Eb/N0 with 'sweep'.",
              check.fer()));
    }
    if (ranking.betterRate().isPresent() && best.modulation() != null) {
      warnings.add(
          String.format(
              "A better link just misses the rate; --bits-per-sample %.4f lets it in.",
              Math.floor(ranking.betterRate().getAsDouble() * 1e4) / 1e4));
    }
    OpenLoopLimit limit =
        new OpenLoopLimit(winner.link().air().frames().payloadBits(), best.bitsPerSample());
    return new Plan(
        goal,
        best,
        Json.finite(limit.ebn0Db(goal.fer())),
        check,
        option(Candidate.of(ranking.openLoop(), goal, catalog), goal),
        options.subList(1, options.size()),
        quantized.stream()
            .filter(other -> other.ebn0Db() < winner.ebn0Db())
            .min(Comparator.comparingDouble(Candidate::ebn0Db))
            .map(other -> option(other, goal))
            .orElse(null),
        warnings);
  }

  /** Those of the goal's schemes, best first. */
  private static List<Candidate> candidates(
      Goal goal, Planner.Ranking ranking, List<Candidate> quantized, Catalog catalog) {
    Stream<Candidate> linear =
        ranking.choices().stream().map(choice -> Candidate.of(choice, goal, catalog));
    List<Candidate> allowed =
        Stream.concat(
                goal.scheme().allows(Goal.Scheme.CHANCE_LOVE.label()) ? linear : Stream.empty(),
                quantized.stream().filter(link -> goal.scheme().allows(link.scheme())))
            .toList();
    if (allowed.isEmpty()) {
      throw new BadInputException(
          "No " + goal.scheme().label() + " meets this goal; try --scheme chance-love.");
    }
    return goal.scheme() == Goal.Scheme.ANY
        ? allowed.stream().sorted(Comparator.comparingDouble(Candidate::ebn0Db)).toList()
        : allowed;
  }

  private static Option option(Candidate candidate, Goal goal) {
    LinkDesign link = candidate.link();
    Modulation modulation = link.experiment().modulation();
    Schedule schedule = link.air().schedule();
    long slots = schedule.leastFrameSlots();
    long nanos = schedule.dueNanos(slots) + link.experiment().forward().direction().delayNanos();
    double shannonDb = Shannon.ebn0Db(link.budget().bitsPerSample());
    return new Option(
        candidate.code(),
        candidate.scheme(),
        modulation == null ? null : modulation.label(),
        schedule.rounds(),
        link.budget().bitsPerSample(),
        link.budget().ebn0Db(),
        shannonDb,
        link.budget().ebn0Db() - shannonDb,
        nanos / 1e6,
        schedule.adaptive(),
        candidate.reached() > goal.fer(),
        candidate.peakDb(),
        candidate.keys());
  }

  private static Result check(LinkDesign link) {
    // Past the first few, every round costs about as much as the decoder does.
    long affordable =
        Threshold.frames(link, Planner.FINAL_BITS / (1 + link.air().schedule().rounds() / 8));
    Experiment experiment =
        link.experiment()
            .withStop(Experiment.Stop.after(Math.min(affordable, 4 * link.air().frameLimit())));
    return SweepRunner.silent(Runtime.getRuntime().availableProcessors())
        .run(Sweep.ofCurves(List.of(), List.of(List.of(experiment))))
        .points()
        .get(0);
  }
}
