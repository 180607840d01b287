package backchannel.lab.plan;

import backchannel.coding.BadInputException;
import backchannel.coding.modulation.Modulation;
import backchannel.lab.text.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The search. Each code is simulated with QPSK, at a few rates if it has any rate, which tells the
 * mutual information that it needs, and so ranks every modulation and number of rounds. The best
 * few are simulated themselves, and the winners once more, at length.
 */
final class Planner {
  private static final int FEW = 5;
  private static final int FEW_OPEN_LOOP = 2;
  private static final long SURVEY_BITS = 1L << 24;
  private static final long TRIAL_BITS = 1L << 26;
  static final long FINAL_BITS = 1L << 28;

  /** A rate this little below the goal is probably what the user meant: 1.667 for 5/3. */
  private static final double NEAR_MISS = 0.995;

  private final Goal goal;
  private final List<CodeFamily> families;
  private final Progress progress;
  private final Map<CodedModulation, Double> predictedSnrDb = new ConcurrentHashMap<>();
  private final Map<CodedModulation, Threshold> thresholds = new ConcurrentHashMap<>();

  /** A link, and the simulations behind it. */
  record Choice(CodedModulation scheme, CodedModulation.Rounds rounds, Threshold threshold) {}

  /**
   * The links that were simulated, best first; and the best that has no feedback.
   *
   * @param betterRate the bits per sample of a link that looks better, but just misses the goal
   */
  record Ranking(List<Choice> choices, Choice openLoop, OptionalDouble betterRate) {}

  Planner(Goal goal, List<CodeFamily> families, Progress progress) {
    this.goal = goal;
    this.families = families;
    this.progress = progress;
  }

  Ranking search() {
    List<CodeFamily> useful = families.stream().map(family -> family.meeting(goal)).toList();
    List<CodedModulation> able = useful.stream().flatMap(f -> f.members().stream()).toList();
    if (able.isEmpty()) {
      double most =
          families.stream()
              .flatMap(family -> family.members().stream())
              .mapToDouble(CodedModulation::infoBitsPerSymbol)
              .max()
              .orElse(0);
      throw new BadInputException(
          String.format(
              "--bits-per-sample is too high: the most that any code and modulation carry is %.4f.",
              Math.floor(most * 1e4) / 1e4));
    }
    List<CodedModulation> probes = useful.stream().flatMap(f -> f.probes().stream()).toList();
    inParallel(0, 0.4, "Measuring each code", probes, this::survey);
    for (CodeFamily family : useful) {
      family.members().parallelStream().forEach(member -> predict(member, family));
    }

    List<CodedModulation> few =
        Stream.concat(
                mostPromising(able, goal.maxRounds()).limit(FEW),
                mostPromising(able, 1).limit(FEW_OPEN_LOOP))
            .distinct()
            .toList();
    inParallel(0.4, 0.7, "Simulating the best few", few, this::tryOut);

    List<CodedModulation> settled = new ArrayList<>();
    // A longer simulation can put another link ahead, which must then have its own, at half the
    // effort.
    for (int pass = 0; pass < 2; pass++) {
      long effort = FINAL_BITS >> pass;
      List<CodedModulation> leaders =
          Stream.of(goal.maxRounds(), 1)
              .map(most -> ranked(few, most).get(0).scheme())
              .distinct()
              .filter(scheme -> !settled.contains(scheme))
              .toList();
      inParallel(
          0.7 + 0.1 * pass,
          0.8 + 0.1 * pass,
          "Refining the winners",
          leaders,
          scheme -> threshold(scheme).refine(goal.fer(), 300, effort));
      settled.addAll(leaders);
    }
    List<Choice> choices = ranked(few, goal.maxRounds());
    return new Ranking(choices, ranked(few, 1).get(0), betterRate(able, choices.get(0).scheme()));
  }

  private OptionalDouble betterRate(List<CodedModulation> able, CodedModulation winner) {
    double toBeatDb = best(winner, predicted(winner), goal.maxRounds()).ebn0Db() - 0.05;
    return able.stream()
        .filter(
            scheme -> {
              int rounds = goal.roundsAllowed(scheme.infoBitsPerSymbol()) + 1;
              return rounds <= goal.maxRounds()
                  && scheme.infoBitsPerSymbol() / rounds > NEAR_MISS * goal.bitsPerSample()
                  && scheme.ebn0Db(predicted(scheme), rounds, goal.sigma2()) < toBeatDb;
            })
        .mapToDouble(
            scheme ->
                scheme.infoBitsPerSymbol() / (goal.roundsAllowed(scheme.infoBitsPerSymbol()) + 1))
        .min();
  }

  private void survey(CodedModulation probe) {
    thresholds.put(
        probe,
        new Threshold(probe.openLoop(), limitDb(probe) + 1).refine(goal.fer(), 20, SURVEY_BITS));
  }

  /** The SNR of QPSK at which a soft bit holds just the code's rate. No code works below it. */
  private static double limitDb(CodedModulation scheme) {
    return new MutualInformation(Modulation.QPSK).snrDb(Math.min(0.99, scheme.codeRate()));
  }

  /** A code's distance from its limit changes slowly with its rate, so that is interpolated. */
  private void predict(CodedModulation member, CodeFamily family) {
    CodedModulation below = family.below(member);
    CodedModulation above = family.above(member);
    double span = above.codeRate() - below.codeRate();
    double part = span == 0 ? 0 : (member.codeRate() - below.codeRate()) / span;
    double qpskDb = limitDb(member) + (1 - part) * gapDb(below) + part * gapDb(above);
    double needed = new MutualInformation(Modulation.QPSK).perBit(qpskDb);
    predictedSnrDb.put(member, new MutualInformation(member.modulation()).snrDb(needed));
  }

  private double gapDb(CodedModulation probe) {
    return threshold(probe).snrDb(goal.fer()) - limitDb(probe);
  }

  private Stream<CodedModulation> mostPromising(List<CodedModulation> able, int maxRounds) {
    Map<CodedModulation, Double> ebn0Db = new HashMap<>();
    able.forEach(scheme -> ebn0Db.put(scheme, best(scheme, predicted(scheme), maxRounds).ebn0Db()));
    return able.stream().sorted(Comparator.comparing(ebn0Db::get));
  }

  private void tryOut(CodedModulation scheme) {
    if (!thresholds.containsKey(scheme)) {
      thresholds.put(
          scheme,
          new Threshold(scheme.openLoop(), predicted(scheme) - 0.25)
              .refine(goal.fer(), 20, SURVEY_BITS));
    }
    threshold(scheme).refine(goal.fer(), 50, TRIAL_BITS);
  }

  private List<Choice> ranked(List<CodedModulation> simulated, int maxRounds) {
    return simulated.stream()
        .map(
            scheme ->
                new Choice(
                    scheme,
                    best(scheme, threshold(scheme).safeSnrDb(goal.fer()), maxRounds),
                    threshold(scheme)))
        .sorted(Comparator.comparingDouble(choice -> choice.rounds().ebn0Db()))
        .toList();
  }

  private CodedModulation.Rounds best(CodedModulation scheme, double snrDb, int maxRounds) {
    return scheme.best(
        snrDb, Math.min(maxRounds, goal.roundsAllowed(scheme.infoBitsPerSymbol())), goal.sigma2());
  }

  private double predicted(CodedModulation scheme) {
    return Objects.requireNonNull(predictedSnrDb.get(scheme));
  }

  private Threshold threshold(CodedModulation scheme) {
    return Objects.requireNonNull(thresholds.get(scheme));
  }

  /** Does a stage that takes the progress from one fraction to another. */
  private <T> void inParallel(
      double from, double to, String stage, List<T> items, Consumer<T> work) {
    AtomicInteger taken = new AtomicInteger();
    // Each call takes the next item, which balances the load better than the stream's own split.
    items.parallelStream()
        .forEach(
            unused -> {
              int index = taken.getAndIncrement();
              progress.show(from + (to - from) * index / items.size(), stage);
              work.accept(items.get(index));
            });
  }
}
