package backchannel.lab.plan;

import backchannel.coding.Settings;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.quantized.QuantizedSkProvider;
import backchannel.coding.quantized.RoundingProvider;
import backchannel.coding.theory.Grid;
import backchannel.coding.theory.RoundingScheme;
import backchannel.experiment.keys.Draft;
import backchannel.lab.theory.QuantizedDesign;
import backchannel.lab.theory.SnrSearch;
import backchannel.phy.design.LinkDesign;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Searches the schemes whose receiver rounds, by their predictions. They need no outer code, and
 * the frame's fill is paid for.
 */
final class QuantizedPlanner {
  /** The trellis costs time, so it must save at least this much. */
  private static final double WORTHWHILE_DB = 0.002;

  /** A scheme that takes a simulation is tried at so many of the sizes that suit quantized-sk. */
  private static final int SIMULATED_SIZES = 3;

  private record Size(int bits, int rounds, Grid grid) {}

  private record Rated(Size size, double costDb) {}

  private QuantizedPlanner() {}

  /**
   * The best link of each scheme, unless the feedback is too noisy for it. A scheme that the goal
   * leaves out is searched only if that takes no simulation.
   */
  static List<Candidate> best(Goal goal, Catalog catalog) {
    List<Size> sizes = ranked(new QuantizedSkProvider(), sizes(goal), goal);
    Set<Integer> seen = new HashSet<>();
    List<Size> few =
        sizes.stream().filter(size -> seen.add(size.bits)).limit(SIMULATED_SIZES).toList();
    return QuantizedDesign.SCHEMES.stream()
        .filter(scheme -> goal.scheme().allows(scheme.name()) || !scheme.simulates())
        .flatMap(
            scheme ->
                ranked(scheme, few, goal).stream()
                    .limit(1)
                    .flatMap(size -> search(scheme, size, goal).design().stream()))
        .map(design -> candidate(design, goal, catalog))
        .toList();
  }

  /** With the most rounds that the goal allows, since a lower rate needs less. */
  private static List<Size> sizes(Goal goal) {
    int frameBits = frameBits(goal);
    List<Size> sizes = new ArrayList<>();
    for (int bits = 1; bits <= Math.min(frameBits, RoundingScheme.MAX_BITS); bits++) {
      int blocks = (frameBits - 1) / bits + 1;
      int rounds = goal.roundsAllowed(2.0 * frameBits / blocks);
      for (Grid grid : rounds == 0 ? List.<Grid>of() : List.of(Grid.values())) {
        sizes.add(new Size(bits, rounds, grid));
      }
    }
    return sizes;
  }

  /** Those that meet the goal, best first. */
  private static List<Size> ranked(RoundingProvider<?> scheme, List<Size> sizes, Goal goal) {
    return sizes.parallelStream()
        .flatMap(
            size ->
                search(scheme, size, goal).roughEbn0Db().stream()
                    .mapToObj(
                        db ->
                            new Rated(size, db + (size.grid == Grid.TRELLIS ? WORTHWHILE_DB : 0))))
        .sorted(Comparator.comparingDouble(Rated::costDb))
        .map(Rated::size)
        .toList();
  }

  private static SnrSearch search(RoundingProvider<?> scheme, Size size, Goal goal) {
    Settings keys =
        Settings.of(
            Map.of("bits", size.bits, "rounds", size.rounds, "quantizer", size.grid.label()));
    return new SnrSearch(scheme, keys, frameBits(goal), goal.sigma2(), goal.fer());
  }

  private static int frameBits(Goal goal) {
    return Objects.requireNonNullElse(goal.frameBits(), Goal.USUAL_FRAME_BITS);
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
        0,
        design.peakDb());
  }
}
