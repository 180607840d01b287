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
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The search. Each code is simulated with QPSK, which tells the mutual information that it needs,
 * and so ranks every modulation and number of rounds. The best few are simulated themselves, and
 * the winners once more, at length.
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
  private final List<Pairing> pairings;
  private final Progress progress;
  private final Map<Pairing, Double> predictedSnrDb = new ConcurrentHashMap<>();
  private final Map<Pairing, Threshold> thresholds = new ConcurrentHashMap<>();

  /** A link, and the simulations behind it. */
  record Choice(Pairing pairing, Pairing.Rounds rounds, Threshold threshold) {}

  /**
   * The links that were simulated, best first; and the best that has no feedback.
   *
   * @param betterRate the bits per sample of a link that looks better, but just misses the goal
   */
  record Ranking(List<Choice> choices, Choice openLoop, OptionalDouble betterRate) {}

  Planner(Goal goal, List<Pairing> pairings, Progress progress) {
    this.goal = goal;
    this.pairings = pairings;
    this.progress = progress;
  }

  Ranking search() {
    List<Pairing> able =
        pairings.stream()
            .filter(pairing -> goal.roundsAllowed(pairing.infoBitsPerSymbol()) > 0)
            .toList();
    if (able.isEmpty()) {
      double most = pairings.stream().mapToDouble(Pairing::infoBitsPerSymbol).max().orElse(0);
      throw new BadInputException(
          String.format(
              "--bits-per-sample is too high: the most that any code and modulation carry is %.4f.",
              Math.floor(most * 1e4) / 1e4));
    }
    Map<String, List<Pairing>> byCode = able.stream().collect(Collectors.groupingBy(Pairing::code));
    inParallel(0, 0.4, "Measuring each code", List.copyOf(byCode.values()), this::survey);

    List<Pairing> few =
        Stream.concat(
                mostPromising(able, goal.maxRounds()).limit(FEW),
                mostPromising(able, 1).limit(FEW_OPEN_LOOP))
            .distinct()
            .toList();
    inParallel(0.4, 0.7, "Simulating the best few", few, this::tryOut);

    List<Pairing> settled = new ArrayList<>();
    // A longer simulation can put another link ahead, which must then have its own.
    for (int pass = 0; pass < 2; pass++) {
      List<Pairing> leaders =
          Stream.of(goal.maxRounds(), 1)
              .map(most -> ranked(few, most).get(0).pairing())
              .distinct()
              .filter(pairing -> !settled.contains(pairing))
              .toList();
      inParallel(
          0.7 + 0.1 * pass,
          0.8 + 0.1 * pass,
          "Refining the winners",
          leaders,
          pairing -> threshold(pairing).refine(goal.fer(), 300, FINAL_BITS));
      settled.addAll(leaders);
    }
    List<Choice> choices = ranked(few, goal.maxRounds());
    return new Ranking(choices, ranked(few, 1).get(0), betterRate(able, choices.get(0).pairing()));
  }

  private OptionalDouble betterRate(List<Pairing> able, Pairing winner) {
    double toBeatDb = best(winner, predicted(winner), goal.maxRounds()).ebn0Db() - 0.05;
    return able.stream()
        .filter(
            pairing -> {
              int rounds = goal.roundsAllowed(pairing.infoBitsPerSymbol()) + 1;
              return rounds <= goal.maxRounds()
                  && pairing.infoBitsPerSymbol() / rounds > NEAR_MISS * goal.bitsPerSample()
                  && pairing.ebn0Db(predicted(pairing), rounds, goal.sigma2()) < toBeatDb;
            })
        .mapToDouble(
            pairing ->
                pairing.infoBitsPerSymbol() / (goal.roundsAllowed(pairing.infoBitsPerSymbol()) + 1))
        .min();
  }

  /** Predicts the SNR that one code needs with each of these modulations. */
  private void survey(List<Pairing> oneCode) {
    String code = oneCode.get(0).code();
    Pairing qpsk =
        pairings.stream()
            .filter(p -> p.code().equals(code) && p.modulation() == Modulation.QPSK)
            .findFirst()
            .orElseThrow();
    MutualInformation binary = new MutualInformation(Modulation.QPSK);
    // No code works where a soft bit holds less than the code's rate.
    double limitDb = binary.snrDb(Math.min(0.99, qpsk.infoBitsPerSymbol() / 2));
    Threshold threshold =
        new Threshold(qpsk.openLoop(), limitDb + 1).refine(goal.fer(), 20, SURVEY_BITS);
    thresholds.put(qpsk, threshold);
    double needed = binary.perBit(threshold.snrDb(goal.fer()));
    for (Pairing pairing : oneCode) {
      predictedSnrDb.put(pairing, new MutualInformation(pairing.modulation()).snrDb(needed));
    }
  }

  private Stream<Pairing> mostPromising(List<Pairing> able, int maxRounds) {
    Map<Pairing, Double> ebn0Db = new HashMap<>();
    able.forEach(
        pairing -> ebn0Db.put(pairing, best(pairing, predicted(pairing), maxRounds).ebn0Db()));
    return able.stream().sorted(Comparator.comparing(ebn0Db::get));
  }

  private void tryOut(Pairing pairing) {
    if (!thresholds.containsKey(pairing)) {
      thresholds.put(
          pairing,
          new Threshold(pairing.openLoop(), predicted(pairing) - 0.25)
              .refine(goal.fer(), 20, SURVEY_BITS));
    }
    threshold(pairing).refine(goal.fer(), 50, TRIAL_BITS);
  }

  private List<Choice> ranked(List<Pairing> simulated, int maxRounds) {
    return simulated.stream()
        .map(
            pairing ->
                new Choice(
                    pairing,
                    best(pairing, threshold(pairing).safeSnrDb(goal.fer()), maxRounds),
                    threshold(pairing)))
        .sorted(Comparator.comparingDouble(choice -> choice.rounds().ebn0Db()))
        .toList();
  }

  private Pairing.Rounds best(Pairing pairing, double snrDb, int maxRounds) {
    return pairing.best(
        snrDb, Math.min(maxRounds, goal.roundsAllowed(pairing.infoBitsPerSymbol())), goal.sigma2());
  }

  private double predicted(Pairing pairing) {
    return Objects.requireNonNull(predictedSnrDb.get(pairing));
  }

  private Threshold threshold(Pairing pairing) {
    return Objects.requireNonNull(thresholds.get(pairing));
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
