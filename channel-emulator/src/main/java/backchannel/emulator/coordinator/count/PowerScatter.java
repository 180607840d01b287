package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Count;
import org.apache.commons.math3.distribution.TDistribution;

/** How each end's power varies from group to group, which tells overspending from chance. */
final class PowerScatter {
  /** That of a normal value beyond {@link Chance#DEVIATIONS}. */
  private static final double UNLIKELY = 2.9e-7;

  private PowerScatter() {}

  /** Takes the sums of one group, and adds its powers to them. */
  static void addGroup(Sums group, int slotValues) {
    add(
        group,
        LinkDirection.FORWARD,
        total(group, Count.ROUND_POWER) / total(group, Count.ROUND_SLOTS));
    double answers =
        group.get(Count.ECHO_POWER_SLOTS) - group.get(Count.UNUSED_ANSWER_VALUES) / slotValues;
    add(group, LinkDirection.FEEDBACK, group.get(Count.ECHO_POWER) / answers);
  }

  private static double total(Sums sums, Count series) {
    double total = 0;
    for (double term : sums.series(series)) {
      total += term;
    }
    return total;
  }

  private static void add(Sums sums, LinkDirection direction, double power) {
    if (Double.isFinite(power)) {
      sums.addAt(Count.POWER_GROUPS, index(direction), 1);
      sums.addAt(Count.GROUP_POWER, index(direction), power);
      sums.addAt(Count.GROUP_POWER_SQUARES, index(direction), power * power);
    }
  }

  private static int index(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? 0 : 1;
  }

  /** Whether chance cannot account for that share of the mean power, by Student's test. */
  static boolean rulesOut(Tally tally, LinkDirection direction, double share) {
    double groups = term(tally, Count.POWER_GROUPS, direction);
    if (groups < 2) {
      return false;
    }
    double mean = term(tally, Count.GROUP_POWER, direction) / groups;
    double scatter = term(tally, Count.GROUP_POWER_SQUARES, direction) / groups - mean * mean;
    // Groups may be alike by luck, or because their bits are: no power is known better than this.
    double error = Math.hypot(Math.sqrt(Math.max(0, scatter) / (groups - 1)) / mean, 1e-3);
    return new TDistribution(null, groups - 1).cumulativeProbability(-share / error) < UNLIKELY;
  }

  private static double term(Tally tally, Count count, LinkDirection direction) {
    double[] series = tally.sums().series(count);
    return index(direction) < series.length ? series[index(direction)] : 0;
  }
}
