package backchannel.coding.quantized;

import backchannel.coding.ChannelQuality;
import backchannel.coding.quantized.RoundingProvider.Request;
import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.Roots;
import backchannel.coding.theory.Rounding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.FastMath;

/**
 * Designs {@link Posterior}. It searches κ and g with one batch of a {@link Trial} each. Any trial
 * leaves some energy to the last round, which fixes z, and so the errors at each step of the grid.
 * Fresh batches then give the design that was chosen its z and its prediction, so the luck of the
 * search is in neither.
 */
final class PosteriorSearch {
  /** No prediction is lower. It is well above what {@link Belief#CERTAIN} gives up. */
  static final double LEAST_ERROR = 1e-20;

  /** The greatest spacing, over the mean power. Twice that distance is at the link's 40 dB. */
  private static final double MAX_SPACING_DB = 33.9;

  /** Beyond this ρ, 32-bit samples cannot hold both the grid and the peaks. */
  private static final double MAX_RHO = 1e8;

  private static final double FINEST_SPACING = 1e-4;

  /** A greater z would only raise the peaks, so the search gives spare energy to κ. */
  private static final double AMPLE_Z = 9;

  /** The final z may be this much greater, to take up what the search left. */
  private static final double MAX_Z = 12;

  /** With energy to spare, z stays above this. Otherwise it takes whatever is left. */
  private static final double SPARE_Z = 7;

  /**
   * The final z is at most this far below the search's. The last of many rounds takes less energy
   * than two trials differ by, and would otherwise be left with none.
   */
  private static final double MAX_Z_LOSS = 1;

  private static final double NO_Z = Double.NEGATIVE_INFINITY;

  /** Where half of the blocks are wrong, the search has nothing to go by. */
  private static final double HOPELESS = StrictMath.log(0.5);

  /** The search's lattice: in nats that the rounds carry beyond the block's bits, and in ln g. */
  private static final double SLACK_UNIT = 1.0 / 16;

  private static final double GROWTH_UNIT = 1.0 / 8;
  private static final int USUAL_SLACK = 20;
  private static final int USUAL_GROWTH = 8;
  private static final int MAX_MOVES = 40;

  /** A move must lower the logarithm of the error rate by this much. */
  private static final double WORTHWHILE = 0.005;

  /** Batches are added until the energy has this standard error, as a share of it. */
  private static final double ENERGY_ERROR = 6e-4;

  /** One batch tells the energy to within this. */
  private static final double NEAR = 0.02;

  private static final int MIN_BATCHES = 8;
  private static final int MAX_BATCHES = 64;
  private static final int MAX_FITS = 8;
  private static final double SETTLED = 1e-4;

  /** Neighbouring SNRs search the same points. */
  private static final Memo<Batch, Trial> TRIALS = new Memo<>(4096);

  private record Batch(int bits, int rounds, SpacingRule rule, int number) {}

  private record Point(int slack, int growth) {}

  /** A rule with the step that suits it. The lower its cost, the better. */
  private record Choice(SpacingRule shape, Rounding rounding, double cost) {}

  private final int bits;
  private final int rounds;
  private final Rounding given;
  private final boolean anyStep;
  private final ChannelQuality channel;
  private final double budget;
  private final double maxSpacing;
  private final Map<Point, Choice> choices = new HashMap<>();

  PosteriorSearch(Request request) {
    bits = request.bits();
    rounds = request.rounds();
    anyStep = request.anyStep();
    channel = request.channel();
    Rounding asked = request.rounding();
    double rho = Math.min(asked.rho(), MAX_RHO);
    // The step of a capped design is in deviations of the noise that it is designed for.
    double step = Math.max(FINEST_SPACING * Math.sqrt(rho), anyStep ? 0 : asked.step());
    given = new Rounding(asked.grid(), asked.blocks(), rho, step);
    budget = rounds * rho;
    maxSpacing = Math.sqrt(rho * Decibels.fromDb(MAX_SPACING_DB));
  }

  /** The search's own result, which is good to about 0.02 dB. */
  Posterior sketch() {
    Choice best = search();
    Trial trial = batch(best.shape, 0);
    return finish(
        trial, rule(trial, best.shape, best.rounding, NO_Z), best.rounding, SlipHarm.WORST);
  }

  Posterior design() {
    Choice best = search();
    Rounding rounding = best.rounding;
    Trial trial = batch(best.shape, 0);
    SpacingRule shape = shape(best.shape.kappa(), best.shape.growth(), noise(trial, rounding));
    // Where z cannot take up the difference, κ must. The energy is nearly a power of it.
    double searched = spend(trial, shape, rounding, NO_Z, MAX_Z).z();
    double minZ =
        searched > AMPLE_Z ? SPARE_Z : searched > MAX_Z_LOSS ? searched - MAX_Z_LOSS : NO_Z;
    double exponent = 0.7;
    double lastMiss = 0;
    double lastMove = 0;
    for (int fit = 0; rounds > 1; fit++) {
      trial = batch(shape, 1);
      double miss = miss(trial, shape, rounding, minZ);
      if (Math.abs(miss) < NEAR || fit == MAX_FITS) {
        trial = batches(shape, rounding, minZ);
        miss = miss(trial, shape, rounding, minZ);
      }
      if (Math.abs(miss) < 2 * ENERGY_ERROR || fit == MAX_FITS) {
        break;
      }
      exponent = fit == 0 ? exponent : Math.max(0.2, Math.min(1.2, (lastMiss - miss) / lastMove));
      lastMiss = miss;
      lastMove = miss / exponent;
      shape =
          shape(shape.kappa() * StrictMath.exp(lastMove), shape.growth(), noise(trial, rounding));
    }
    SpacingRule rule = rule(trial, shape, rounding, minZ);
    SlipHarm harm = SlipHarm.measure(bits, rounds, rounding, rule, noise(trial, rounding));
    return finish(trial, rule, rounding, harm);
  }

  /** The logarithm of the budget over what the best z spends. */
  private double miss(Trial trial, SpacingRule shape, Rounding rounding, double minZ) {
    double last = trial.lastEnergy(spend(trial, shape, rounding, minZ, MAX_Z));
    return StrictMath.log(budget / (noise(trial, rounding) * trial.energy() + last));
  }

  /** A compass search, from the better of a usual design and one that cannot overspend. */
  private Choice search() {
    Choice even = even();
    if (rounds == 1) {
      return even;
    }
    Point at = new Point(floorSlack(even.shape.kappa() / 2), USUAL_GROWTH);
    Point usual = new Point(USUAL_SLACK, USUAL_GROWTH);
    at = beats(usual, at) ? usual : at;
    for (int stride = 8, moves = 0; stride >= 2 && moves < MAX_MOVES; moves++) {
      Point from = at;
      for (int way = 0; way < 4 && at.equals(from); way++) {
        int move = way % 2 == 0 ? stride : -stride;
        Point next =
            way < 2 ? new Point(at.slack + move, at.growth) : new Point(at.slack, at.growth + move);
        at = beats(next, at) ? next : at;
      }
      stride = at.equals(from) ? stride / 2 : stride;
    }
    return choice(at).cost < HOPELESS ? choice(at) : even;
  }

  /** Equal power in all rounds, and a step that weighs slips against its own noise. */
  private Choice even() {
    Rounding rounding =
        best(
            grid ->
                StrictMath.log(grid.rho() * grid.noise(grid.rho()))
                    + Math.min(1, (rounds - 1) * grid.slips(grid.answerGain(1), channel).begun()));
    double noise = noise(rounding, gain(rounding, budget - given.rho()));
    return new Choice(shape(given.rho() / noise, 0, noise), rounding, HOPELESS);
  }

  private boolean beats(Point one, Point other) {
    return choice(one).cost < choice(other).cost - WORTHWHILE;
  }

  /** The nats that a rule carries while the posterior is wide. */
  private double nats(SpacingRule rule) {
    double sum = 0;
    for (int left = 1; left < rounds; left++) {
      sum += StrictMath.log1p(rule.energy(left)) / 2;
    }
    return sum;
  }

  private int floorSlack(double kappa) {
    double nats = nats(shape(kappa, StrictMath.exp(USUAL_GROWTH * GROWTH_UNIT), 1));
    return (int) Math.floor((nats - bits * StrictMath.log(2)) / SLACK_UNIT);
  }

  /** In the slack, the best design hardly moves with g or with the size of the block. */
  private SpacingRule shape(Point point) {
    double growth = StrictMath.exp(point.growth * GROWTH_UNIT);
    double wanted = bits * StrictMath.log(2) + point.slack * SLACK_UNIT;
    DoubleUnaryOperator excess = log -> nats(shape(StrictMath.exp(log), growth, 1)) - wanted;
    return shape(StrictMath.exp(solve(excess, -40, 80)), growth, 1);
  }

  /** For a trial, whose noise has variance 1 where the link's has {@code noise}. */
  private SpacingRule shape(double kappa, double growth, double noise) {
    double most = maxSpacing / Math.sqrt(noise);
    // A bound that is never reached would only keep other SNRs from sharing the trial.
    boolean reached = kappa * (1 + growth) * Belief.CERTAIN > most * most;
    return new SpacingRule(kappa, growth, 0, reached ? most : Double.MAX_VALUE, Double.MAX_VALUE);
  }

  /** Where a rising function is 0, or else the nearer end. */
  private static double solve(DoubleUnaryOperator rising, double low, double high) {
    if (!(rising.applyAsDouble(low) < 0)) {
      return low;
    }
    return rising.applyAsDouble(high) > 0 ? Roots.between(low, high, rising::applyAsDouble) : high;
  }

  private Choice choice(Point point) {
    return choices.computeIfAbsent(
        point,
        unused -> {
          SpacingRule shape = shape(point);
          Trial trial = batch(shape, 0);
          Rounding rounding = best(grid -> cost(trial, shape, grid));
          return new Choice(shape, rounding, cost(trial, shape, rounding));
        });
  }

  private Rounding best(ToDoubleFunction<Rounding> cost) {
    return anyStep ? stepped(Rounding.bestStep(step -> cost.applyAsDouble(stepped(step)))) : given;
  }

  private Rounding stepped(double step) {
    return given.withStep(Math.max(step, given.step()));
  }

  /** The logarithm of the rate of wrong decisions and slips. It is positive if it overspends. */
  private double cost(Trial trial, SpacingRule shape, Rounding rounding) {
    double spent = noise(trial, rounding) * trial.energy();
    if (spent >= budget) {
      return spent / budget;
    }
    SpacingRule rule = spend(trial, shape, rounding, NO_Z, AMPLE_Z);
    double wrong = Math.max(LEAST_ERROR, trial.error(rule));
    // Energy that is to spare will go into the rounds that are answered.
    double gain = gain(rounding, budget - trial.lastEnergy(rule));
    double slips =
        -StrictMath.expm1((rounds - 1) * StrictMath.log1p(-rounding.slips(gain, channel).begun()));
    return StrictMath.log(wrong + (1 - wrong) * Math.max(LEAST_ERROR / 10, slips));
  }

  /** The rule whose last round takes what the trial leaves, or as nearly as z allows. */
  private SpacingRule spend(
      Trial trial, SpacingRule shape, Rounding rounding, double minZ, double maxZ) {
    double left = budget - noise(trial, rounding) * trial.energy();
    SpacingRule rule = new SpacingRule(shape.kappa(), shape.growth(), 0, maxSpacing, 0);
    // On this scale z can be found as well beside 2^48 messages as beside two.
    double unit = Math.sqrt(trial.doubts().get(0).surprise());
    double found =
        solve(
            t -> trial.lastEnergy(rule.withZ(unit * FastMath.sinh(t))) - left,
            -20,
            FastMath.asinh((rounds == 1 ? maxSpacing : maxZ) / unit));
    return rule.withZ(Math.max(minZ, unit * FastMath.sinh(found)));
  }

  /** More noise takes more energy, which lowers the answers' gain, which adds slips. */
  private double noise(Trial trial, Rounding rounding) {
    double noise = 1;
    double before;
    do {
      before = noise;
      noise = noise(rounding, gain(rounding, Math.min(budget, before * trial.energy())));
    } while (noise > before * (1 + SETTLED));
    return noise;
  }

  /** That of a rounded value. Slips count as noise, so that their cost is in the power. */
  private double noise(Rounding rounding, double answerGain) {
    return rounding.rho() * rounding.noise(rounding.rho())
        + rounding.slips(answerGain, channel).variance() * rounding.step() * rounding.step();
  }

  /** The answers' gain where the rounds before the last take that energy. */
  private double gain(Rounding rounding, double energy) {
    return rounding.answerGain(energy / rounding.rho() / Math.max(1, rounds - 1));
  }

  private Trial batch(SpacingRule shape, int number) {
    return TRIALS.get(
        new Batch(bits, rounds, shape, number), () -> Trial.run(bits, rounds, shape, number));
  }

  /** Enough batches that the search has not seen. */
  private Trial batches(SpacingRule shape, Rounding rounding, double minZ) {
    Trial first = batch(shape, 1);
    double noise = noise(first, rounding);
    SpacingRule rule = spend(first, shape, rounding, minZ, MAX_Z);
    List<Trial> batches = new ArrayList<>();
    double sum = 0;
    double squares = 0;
    for (int count = 1; count <= MAX_BATCHES; count++) {
      Trial batch = batch(shape, count);
      batches.add(batch);
      double share = (noise * batch.energy() + batch.lastEnergy(rule)) / budget;
      sum += share;
      squares += share * share;
      double scatter = squares - sum * sum / count;
      if (count >= MIN_BATCHES && scatter < ENERGY_ERROR * ENERGY_ERROR * count * (count - 1)) {
        break;
      }
    }
    return Trial.pool(batches);
  }

  /** The rule for the link, from that of its trial. */
  private SpacingRule rule(Trial trial, SpacingRule shape, Rounding rounding, double minZ) {
    return new SpacingRule(
        shape.kappa() * noise(trial, rounding),
        shape.growth(),
        spend(trial, shape, rounding, minZ, MAX_Z).z(),
        maxSpacing,
        Math.max(1, 2 * trial.maxVariance()));
  }

  private Posterior finish(Trial trial, SpacingRule rule, Rounding rounding, SlipHarm harm) {
    double noise = noise(trial, rounding);
    double gain = gain(rounding, noise * trial.energy());
    double error = Math.max(LEAST_ERROR, trial.error(rule));
    return new Posterior(bits, rounds, rounding, rule, noise, gain, error, harm);
  }
}
