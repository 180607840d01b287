package backchannel.emulator.coordinator.count;

import backchannel.emulator.statistics.Clusters;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Count;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The counts and sums of a run, or of a part of one. Tallies of the same link add up.
 *
 * @param sums never changed once they are here
 * @param frameErrorsByFade empty where there is no fading
 */
public record Tally(
    Sums sums, Clusters frameErrorsByFade, Clusters bitErrorsByFade, Clusters blockErrorsByFade) {
  public static final Tally EMPTY =
      new Tally(new Sums(), Clusters.NONE, Clusters.NONE, Clusters.NONE);

  public Tally plus(Tally other) {
    return new Tally(
        new Sums().addAll(sums).addAll(other.sums),
        frameErrorsByFade.plus(other.frameErrorsByFade),
        bitErrorsByFade.plus(other.bitErrorsByFade),
        blockErrorsByFade.plus(other.blockErrorsByFade));
  }

  public long count(Count count) {
    return (long) sums.get(count);
  }

  public double sum(Count count) {
    return sums.get(count);
  }

  /** One sum over another, which is NaN if neither has a term. */
  public double ratio(Count sum, Count over) {
    return sum(sum) / sum(over);
  }

  /** The same for a factor, which is 1 where no meter read it. */
  double ratioOrOne(Count sum, Count over) {
    return sum(over) == 0 ? 1 : ratio(sum, over);
  }

  public long frames() {
    return count(Count.FRAMES);
  }

  public long frameErrors() {
    return count(Count.FRAME_ERRORS);
  }

  /** Those that a slow machine spoiled. They took their slots, but are not in {@link #frames}. */
  long framesApart() {
    return count(Count.FRAMES_DROPPED) + count(Count.FRAMES_LATE);
  }

  /** 1/N0 as the pilots of that direction show it. */
  public double pilotSnr(LinkDirection direction) {
    return sum(direction == LinkDirection.FORWARD ? Count.FORWARD_SNR : Count.FEEDBACK_SNR)
        / pilotSlots(direction);
  }

  public double pilotSlots(LinkDirection direction) {
    return sum(
        direction == LinkDirection.FORWARD ? Count.FORWARD_SNR_SLOTS : Count.FEEDBACK_SNR_SLOTS);
  }

  /** The mean power of each round's slots; null unless every round was measured. */
  @Nullable List<Double> powerByRound() {
    double[] slots = sums.series(Count.ROUND_SLOTS);
    double[] power = Arrays.copyOf(sums.series(Count.ROUND_POWER), slots.length);
    List<Double> means =
        IntStream.range(0, slots.length).mapToObj(round -> power[round] / slots[round]).toList();
    return !means.isEmpty() && means.stream().allMatch(Double::isFinite) ? means : null;
  }

  /** Whether there was fading, and every frame was counted in its fade. */
  public boolean knowsFades() {
    return frames() > 0 && frameErrorsByFade.trials() == frames();
  }

  /** What the stops on errors count. */
  public ErrorEvents errorEvents() {
    return knowsFades()
        ? new ErrorEvents(frameErrorsByFade.bad(), blockErrorsByFade.bad())
        : new ErrorEvents(frameErrors(), count(Count.BLOCK_ERRORS));
  }

  /**
   * The SNR of the inner code's estimates, or NaN if it was not measured. In a file only the frames
   * that pass their CRC can be measured, and they are the less noisy ones. While they are nine in
   * ten, that overstates the SNR of a 2304-bit frame by under 0.03 dB.
   */
  public double snr() {
    return snrOf(Count.SIGNAL, Count.DISTORTION);
  }

  /** The same, of the frames that were not disturbed. */
  double undisturbedSnr() {
    return snrOf(Count.UNDISTURBED_SIGNAL, Count.UNDISTURBED_DISTORTION);
  }

  private double snrOf(Count signal, Count distortion) {
    return count(Count.FRAMES_DAMAGED) > 0.1 * frames() ? Double.NaN : ratio(signal, distortion);
  }
}
