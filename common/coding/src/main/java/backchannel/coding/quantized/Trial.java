package backchannel.coding.quantized;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Seeds;
import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.RoundingScheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A seeded simulation of all the rounds of {@link Posterior} but the last, in Gaussian noise of
 * variance 1. Any other variance scales κ and the energy alike, so one trial serves every channel
 * and grid.
 *
 * <p>Most blocks are soon certain, and the few in doubt decide both energy and errors. So blocks
 * are split or dropped by their doubt after each round, with weights that keep every mean unbiased.
 *
 * @param energy what a block spends in those rounds, on average
 * @param doubts a sample of the beliefs before the last round
 * @param maxVariance the greatest among all the beliefs then
 */
record Trial(double energy, List<Doubt> doubts, double maxVariance) {
  /** The blocks times the rounds of a batch. */
  static final int BATCH_VALUES = 200_000;

  static final long SEED = 27182818;

  /** A batch keeps so many beliefs, and sorts so many times more to choose them from. */
  private static final int KEPT = 48;

  private static final int CANDIDATES = 32;

  private static final int PEAK_BATCHES = 20;

  /** That of a block with two equally likely messages. No block is in more doubt. */
  private static final double FULL_DOUBT = 0.25;

  /** Blocks are not drawn anew until their effective number falls to this share. */
  private static final double EVEN = 0.8;

  /** A belief, and the share of all blocks that it stands for. */
  record Doubt(Belief belief, double surprise, double share) {}

  /** Simulates one batch. Each number gives other messages and noise. */
  static Trial run(int bits, int rounds, SpacingRule rule, int batch) {
    Population blocks = new Population(bits, rounds == 1 ? 1 : BATCH_VALUES / rounds, batch);
    double energy = 0;
    for (int left = rounds - 1; left > 0; left--) {
      energy += blocks.send(rule, left, 1);
      if (left > 1) {
        blocks.split(left);
      }
    }
    double widest = Arrays.stream(blocks.beliefs).mapToDouble(Belief::variance).max().orElseThrow();
    return new Trial(energy, blocks.sample(), widest);
  }

  /** Several batches as one. */
  static Trial pool(List<Trial> batches) {
    double energy = 0;
    double widest = 0;
    List<Doubt> doubts = new ArrayList<>();
    for (Trial batch : batches) {
      energy += batch.energy;
      widest = Math.max(widest, batch.maxVariance);
      for (Doubt doubt : batch.doubts) {
        doubts.add(new Doubt(doubt.belief, doubt.surprise, doubt.share / batches.size()));
      }
    }
    return new Trial(energy / batches.size(), doubts, widest);
  }

  /** The power that a share {@link RoundingScheme#ABOVE_PEAK} of a design's values exceeds. */
  static double peak(int bits, int rounds, SpacingRule rule, double noise) {
    NavigableMap<Long, Double> shares = new TreeMap<>();
    for (int batch = 0; batch < PEAK_BATCHES; batch++) {
      Population blocks = new Population(bits, BATCH_VALUES / rounds, batch);
      for (int left = rounds - 1; left >= 0; left--) {
        blocks.send(rule, left, noise);
        double floor = Decibels.fromDb(peakTenths(shares, rounds) / 10.0);
        for (int i = 0; i < blocks.powers.length; i++) {
          if (blocks.powers[i] > floor) {
            shares.merge(
                Math.round(10 * Decibels.toDb(blocks.powers[i])), blocks.weights[i], Double::sum);
          }
        }
        blocks.split(left);
      }
    }
    return Decibels.fromDb(peakTenths(shares, rounds) / 10.0);
  }

  /** In tenths of a dB. It can only rise as more values are counted. */
  private static long peakTenths(NavigableMap<Long, Double> shares, int rounds) {
    double above = 0;
    for (Map.Entry<Long, Double> level : shares.descendingMap().entrySet()) {
      above += level.getValue();
      if (above > RoundingScheme.ABOVE_PEAK * rounds * PEAK_BATCHES) {
        return level.getKey();
      }
    }
    return Long.MIN_VALUE;
  }

  /** What a block spends in the last round, on average. */
  double lastEnergy(SpacingRule rule) {
    double sum = 0;
    for (Doubt doubt : doubts) {
      double spacing = rule.lastSpacing(doubt.surprise);
      sum += doubt.share * doubt.belief.variance() * spacing * spacing;
    }
    return sum;
  }

  /** The chance that the last decision is wrong, which is known exactly for each belief. */
  double error(SpacingRule rule) {
    double sum = 0;
    for (Doubt doubt : doubts) {
      sum += doubt.share * doubt.belief.errorAfter(rule.lastSpacing(doubt.surprise));
    }
    return Math.min(1, sum);
  }

  /** The blocks of a batch. Their weights add up to 1 on average. */
  private static final class Population {
    private final int bits;
    private final int batch;
    private final GaussianNoise source;
    private final float[] noise;
    private final double[] spacings;
    private final double[] powers;
    private final double[] importance;
    private final int[] picks;
    private Belief[] beliefs;
    private Belief[] spare;
    private long[] messages;
    private double[] weights;

    Population(int bits, int size, int batch) {
      this.bits = bits;
      this.batch = batch;
      source = new GaussianNoise(SEED, batch);
      noise = new float[size];
      spacings = new double[size];
      powers = new double[size];
      importance = new double[size];
      picks = new int[size];
      beliefs = Belief.many(bits, size);
      spare = Belief.many(bits, size);
      messages = new long[size];
      Arrays.setAll(messages, i -> Seeds.derive(SEED, batch, i) >>> (Long.SIZE - bits));
      weights = new double[size];
      Arrays.fill(weights, 1.0 / size);
    }

    /** Runs a round, and returns the energy that the beliefs expect it to take. */
    double send(SpacingRule rule, int left, double variance) {
      Arrays.fill(noise, 0);
      source.add((long) left * noise.length, noise, noise.length, (float) Math.sqrt(variance));
      rule.spacings(left, beliefs, spacings);
      double energy = 0;
      for (int i = 0; i < beliefs.length; i++) {
        Belief belief = beliefs[i];
        double spacing = spacings[i];
        double sent = spacing * belief.error(messages[i]);
        powers[i] = sent * sent;
        energy += weights[i] * spacing * spacing * belief.variance();
        belief.learn(spacing, sent + noise[i], variance);
      }
      return energy;
    }

    /** Draws the blocks anew, each by the deviation of what it has yet to spend. */
    void split(int left) {
      double sum = 0;
      double squares = 0;
      for (int i = 0; i < beliefs.length; i++) {
        double error = beliefs[i].error(messages[i]);
        importance[i] =
            weights[i] * Math.sqrt(Math.min(FULL_DOUBT, beliefs[i].variance() + error * error));
        sum += importance[i];
        squares += importance[i] * importance[i];
      }
      if (!(sum * sum < EVEN * beliefs.length * squares)) {
        return;
      }
      double stride = pick(picks, Seeds.uniform(SEED, batch, -left));
      long[] drawn = new long[picks.length];
      double[] shares = new double[picks.length];
      for (int i = 0; i < picks.length; i++) {
        spare[i].set(beliefs[picks[i]]);
        drawn[i] = messages[picks[i]];
        shares[i] = weights[picks[i]] * stride / importance[picks[i]];
      }
      Belief[] old = beliefs;
      beliefs = spare;
      spare = old;
      messages = drawn;
      weights = shares;
    }

    /** Draws beliefs by their variance, to which both last energy and error are near proportion. */
    List<Doubt> sample() {
      Arrays.setAll(importance, i -> weights[i] * beliefs[i].variance());
      int[] candidates = new int[KEPT * CANDIDATES];
      double stride = CANDIDATES * pick(candidates, Seeds.uniform(SEED, batch, -1));
      List<Belief> sorted =
          Arrays.stream(candidates)
              .mapToObj(i -> beliefs[i])
              .sorted(Comparator.comparingDouble(Belief::variance))
              .toList();
      List<Doubt> kept = new ArrayList<>();
      // Any odd stride takes the batches through every place among the candidates.
      for (int i = (CANDIDATES / 2 + 13 * batch) % CANDIDATES; i < sorted.size(); i += CANDIDATES) {
        Belief belief = new Belief(bits);
        belief.set(sorted.get(i));
        kept.add(new Doubt(belief, belief.surprise(), stride / belief.variance()));
      }
      return kept;
    }

    /** Picks blocks at even strides through their summed importance, and returns that stride. */
    private double pick(int[] chosen, double phase) {
      double total = 0;
      for (double each : importance) {
        total += each;
      }
      double stride = total / chosen.length;
      double reached = importance[0];
      for (int i = 0, block = 0; i < chosen.length; i++) {
        while (reached <= (i + phase) * stride && block < importance.length - 1) {
          reached += importance[++block];
        }
        chosen[i] = block;
      }
      return stride;
    }
  }
}
