package backchannel.lab.plan;

import backchannel.coding.catalog.Catalog;
import backchannel.experiment.DependentDefault;
import backchannel.experiment.Experiment;
import backchannel.experiment.Experiment.ClockKind;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * A link that meets the goal, at the Eb/N0 that it needs.
 *
 * @param code the outer code's name, with its rate or size
 * @param reached the lowest frame error rate that was simulated for it; 0 if it rests on a
 *     prediction
 * @param peakDb that of a scheme whose receiver rounds
 */
record Candidate(String code, LinkDesign link, double reached, @Nullable Double peakDb) {
  /** An Eb/N0 that is whole hundredths of a dB, but for this, is not rounded up. */
  private static final double ROUNDING = 1e-9;

  /**
   * The experiment of a draft, with the goal's feedback and with frames enough to show its rate.
   */
  static Experiment experiment(Draft draft, double ebn0Db, Goal goal, Catalog catalog) {
    return draft
        .set("forward.ebn0_db", Double.toString(Math.ceil(ebn0Db * 100 - ROUNDING) / 100))
        .set("feedback.noise_variance", Double.toString(goal.sigma2()))
        .set("stop.frames", Long.toString(Math.max(2000, Math.round(50 / goal.fer()))))
        .resolve(catalog);
  }

  static Candidate of(Planner.Choice choice, Goal goal, Catalog catalog) {
    CodedModulation scheme = choice.scheme();
    Draft draft = scheme.draft().set("inner.rounds", Integer.toString(choice.rounds().count()));
    return new Candidate(
        scheme.code(),
        scheme
            .openLoop()
            .with(experiment(draft, choice.rounds().ebn0Db(), goal, catalog).inProcess()),
        choice.threshold().reached(),
        null);
  }

  String scheme() {
    return link.experiment().inner().provider().name();
  }

  double ebn0Db() {
    return link.budget().ebn0Db();
  }

  /** The keys to save: for the wall clock, and with none whose default depends on how it is run. */
  JsonNode keys() {
    JsonNode json =
        Experiments.toJson(
            link.experiment()
                .with("stream.clock", ClockKind.REALTIME)
                .with("stream.slot_symbols", null));
    for (DependentDefault rule : DependentDefault.values()) {
      JsonPointer key = JsonPointer.compile("/" + rule.key.replace('.', '/'));
      if (json.at(key.head()) instanceof ObjectNode section) {
        section.remove(key.last().getMatchingProperty());
      }
    }
    return json;
  }
}
