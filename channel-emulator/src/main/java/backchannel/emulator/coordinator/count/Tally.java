package backchannel.emulator.coordinator.count;

import backchannel.emulator.statistics.Clusters;

/**
 * The counts and sums of a run, or of a part of one. Tallies of the same link add up.
 *
 * @param bitErrorSquares the sum over frames of the square of each one's bit errors
 * @param framesDamaged the frames of a file that failed their CRC, and so are in no energy
 * @param undisturbed the part of {@code energy} that no late or lost slot touched
 * @param power the sum over slots of each one's mean power
 * @param forwardSnr 1/N0 as the receiver's pilots show it; {@code feedbackSnr} is the transmitter's
 * @param calibration of the frames that were not disturbed
 * @param frameErrorsByFade empty where there is no fading
 */
public record Tally(
    long frames,
    long frameErrors,
    long bitErrors,
    double bitErrorSquares,
    long framesDisturbed,
    long disturbedFrameErrors,
    long framesDropped,
    long framesDamaged,
    Energy energy,
    Energy undisturbed,
    double power,
    long sent,
    long sentLate,
    long feedbackLate,
    long feedbackLost,
    long forwardLost,
    long forwardRelocks,
    long feedbackRelocks,
    Mean echoPower,
    Mean forwardSnr,
    Mean feedbackSnr,
    Mean iterations,
    Calibration calibration,
    Clusters frameErrorsByFade,
    Clusters bitErrorsByFade,
    long resent,
    long idle,
    HarqCounts harq,
    InnerCounts inner) {

  public static final Tally EMPTY =
      new Tally(
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          Energy.NONE,
          Energy.NONE,
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          0,
          Mean.NONE,
          Mean.NONE,
          Mean.NONE,
          Mean.NONE,
          Calibration.NONE,
          Clusters.NONE,
          Clusters.NONE,
          0,
          0,
          HarqCounts.NONE,
          InnerCounts.NONE);

  public Tally plus(Tally other) {
    return new Tally(
        frames + other.frames,
        frameErrors + other.frameErrors,
        bitErrors + other.bitErrors,
        bitErrorSquares + other.bitErrorSquares,
        framesDisturbed + other.framesDisturbed,
        disturbedFrameErrors + other.disturbedFrameErrors,
        framesDropped + other.framesDropped,
        framesDamaged + other.framesDamaged,
        energy.plus(other.energy),
        undisturbed.plus(other.undisturbed),
        power + other.power,
        sent + other.sent,
        sentLate + other.sentLate,
        feedbackLate + other.feedbackLate,
        feedbackLost + other.feedbackLost,
        forwardLost + other.forwardLost,
        forwardRelocks + other.forwardRelocks,
        feedbackRelocks + other.feedbackRelocks,
        echoPower.plus(other.echoPower),
        forwardSnr.plus(other.forwardSnr),
        feedbackSnr.plus(other.feedbackSnr),
        iterations.plus(other.iterations),
        calibration.plus(other.calibration),
        frameErrorsByFade.plus(other.frameErrorsByFade),
        bitErrorsByFade.plus(other.bitErrorsByFade),
        resent + other.resent,
        idle + other.idle,
        harq.plus(other.harq),
        inner.plus(other.inner));
  }

  /** Whether there was fading, and every frame was counted in its fade. */
  public boolean knowsFades() {
    return frames > 0 && frameErrorsByFade.trials() == frames;
  }

  /** The errors that are independent of each other: wrong frames, or the fades that had any. */
  public long errorEvents() {
    return knowsFades() ? frameErrorsByFade.bad() : frameErrors;
  }

  /**
   * The SNR of the inner code's estimates, or NaN if it was not measured. In a file only the frames
   * that pass their CRC can be measured, and they are the less noisy ones. While they are nine in
   * ten, that overstates the SNR of a 2304-bit frame by under 0.03 dB.
   */
  public double snr() {
    return snrOf(energy);
  }

  /** The same, of the frames that were not disturbed. */
  double undisturbedSnr() {
    return snrOf(undisturbed);
  }

  private double snrOf(Energy part) {
    return framesDamaged > 0.1 * frames ? Double.NaN : part.snr();
  }
}
