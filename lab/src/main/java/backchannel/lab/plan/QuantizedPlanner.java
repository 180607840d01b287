package backchannel.lab.plan;

import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.theory.Grid;
import backchannel.coding.theory.RoundingScheme;
import backchannel.experiment.keys.Draft;
import backchannel.lab.theory.QuantizedDesign;
import backchannel.phy.design.LinkDesign;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Searches quantized-sk by its formula. It needs no outer code, and the frame's fill is paid for.
 */
final class QuantizedPlanner {
  /** The trellis costs time, so it must save at least this much. */
  private static final double WORTHWHILE_DB = 0.002;

  private QuantizedPlanner() {}

  /** The best link, unless the feedback is too noisy for any. */
  static Optional<Candidate> best(Goal goal, Catalog catalog) {
    int frameBits = Objects.requireNonNullElse(goal.frameBits(), Goal.USUAL_FRAME_BITS);
    return IntStream.rangeClosed(1, Math.min(frameBits, RoundingScheme.MAX_BITS))
        .parallel()
        .boxed()
        .flatMap(
            bits ->
                Stream.of(Grid.values())
                    .flatMap(grid -> design(goal, frameBits, bits, grid).stream()))
        .min(
            Comparator.comparingDouble(
                design ->
                    design.ebn0Db()
                        + (design.quantizer().equals(Grid.TRELLIS.label()) ? WORTHWHILE_DB : 0)))
        .map(design -> candidate(design, goal, catalog));
  }

  /** With the most rounds that the goal allows, since a lower rate needs less. */
  private static Optional<QuantizedDesign> design(Goal goal, int frameBits, int bits, Grid grid) {
    int blocks = (frameBits - 1) / bits + 1;
    int rounds = goal.roundsAllowed(2.0 * frameBits / blocks);
    Settings keys = Settings.of(Map.of("bits", bits, "rounds", rounds, "quantizer", grid.label()));
    return rounds == 0
        ? Optional.empty()
        : QuantizedDesign.reaching(keys, frameBits, goal.sigma2(), goal.fer());
  }

  private static Candidate candidate(QuantizedDesign design, Goal goal, Catalog catalog) {
    Draft draft =
        Draft.empty()
            .set("outer.code", "uncoded")
            .set("outer.info_bits", Integer.toString(design.frameBits()))
            .set("inner.scheme", design.scheme())
            .set("inner.bits", Integer.toString(design.bits()))
            .set("inner.rounds", Integer.toString(design.rounds()))
            .set("inner.quantizer", design.quantizer())
            .set("stream.schedule", "adaptive");
    return new Candidate(
        "uncoded " + design.frameBits(),
        LinkDesign.of(Candidate.experiment(draft, design.ebn0Db(), goal, catalog)),
        0);
  }
}
