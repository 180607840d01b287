package backchannel.lab.plan;

import backchannel.coding.catalog.Catalog;
import backchannel.coding.theory.Shannon;
import backchannel.experiment.Experiment;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.lab.sweep.Sweep;
import backchannel.lab.sweep.SweepRunner;
import backchannel.lab.text.Progress;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * What {@code plan --json} prints.
 *
 * @param check a simulation of the best link itself, feedback and all, on fresh noise
 */
public record Plan(
    Goal goal,
    @JsonUnwrapped Option best,
    Check check,
    Option openLoop,
    List<Option> alternatives,
    List<String> warnings) {

  /**
   * A link that meets the goal.
   *
   * @param latencyMs from a frame's first sample leaving until its last arrives
   * @param extrapolated whether the target is below the error rates that were simulated
   */
  public record Option(
      String code,
      String modulation,
      int rounds,
      double bitsPerSample,
      @JsonProperty("ebn0_db") double ebn0Db,
      @JsonProperty("shannon_ebn0_db") double shannonEbn0Db,
      double gapDb,
      double latencyMs,
      boolean extrapolated,
      JsonNode experiment) {}

  /** The counts of the check. */
  public record Check(long frames, long frameErrors, double fer, List<Double> ferInterval) {}

  /** Searches the catalog's codes. */
  public static Plan make(Goal goal, Catalog catalog, Progress progress) {
    Planner.Ranking ranking = new Planner(goal, CodeFamily.all(catalog, goal), progress).search();
    List<Option> options =
        ranking.choices().stream().map(choice -> option(choice, goal, catalog)).toList();
    Planner.Choice winner = ranking.choices().get(0);
    Option best = options.get(0);
    progress.show(0.9, "Checking the best link");
    Result checked = check(link(winner, goal, catalog));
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
              winner.threshold().reached()));
    }
    if (check.ferInterval().get(0) > goal.fer()) {
      warnings.add(
          String.format(
              "The check had a frame error rate of %.1e, above the target; find the Eb/N0 with 'sweep'.",
              check.fer()));
    }
    ranking
        .betterRate()
        .ifPresent(
            rate ->
                warnings.add(
                    String.format(
                        "A better link just misses the rate; --bits-per-sample %.4f lets it in.",
                        Math.floor(rate * 1e4) / 1e4)));
    return new Plan(
        goal,
        best,
        check,
        option(ranking.openLoop(), goal, catalog),
        options.subList(1, options.size()),
        warnings);
  }

  private static LinkDesign link(Planner.Choice choice, Goal goal, Catalog catalog) {
    Experiment experiment =
        choice
            .scheme()
            .draft()
            .set("inner.rounds", Integer.toString(choice.rounds().count()))
            .set(
                "forward.ebn0_db", Double.toString(Math.ceil(choice.rounds().ebn0Db() * 100) / 100))
            .set("feedback.noise_variance", Double.toString(goal.sigma2()))
            .set("stop.frames", Long.toString(Math.max(2000, Math.round(50 / goal.fer()))))
            .resolve(catalog);
    return choice.scheme().openLoop().with(experiment);
  }

  private static Option option(Planner.Choice choice, Goal goal, Catalog catalog) {
    LinkDesign link = link(choice, goal, catalog);
    Schedule schedule = link.air().schedule();
    long slots = schedule.leastFrameSlots();
    long nanos = schedule.dueNanos(slots) + link.experiment().forward().direction().delayNanos();
    double shannonDb = Shannon.ebn0Db(link.budget().bitsPerSample());
    return new Option(
        choice.scheme().code(),
        link.experiment().modulation().label(),
        schedule.rounds(),
        link.budget().bitsPerSample(),
        link.budget().ebn0Db(),
        shannonDb,
        link.budget().ebn0Db() - shannonDb,
        nanos / 1e6,
        choice.threshold().reached() > goal.fer(),
        Experiments.toJson(link.experiment()));
  }

  private static Result check(LinkDesign link) {
    // Past the first few, every round costs about as much as the decoder does.
    long affordable =
        Threshold.frames(link, Planner.FINAL_BITS / (1 + link.air().schedule().rounds() / 8));
    Experiment experiment =
        link.experiment()
            .withStop(
                new Experiment.Stop(Math.min(affordable, 4 * link.air().frameLimit()), null, null));
    return SweepRunner.silent(Runtime.getRuntime().availableProcessors())
        .run(Sweep.ofCurves(List.of(), List.of(List.of(experiment))))
        .points()
        .get(0);
  }
}
