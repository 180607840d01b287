package backchannel.emulator.coordinator.count;

/**
 * The counts and sums of a run, or of a part of one. Tallies of the same link add up.
 *
 * @param bitErrorSquares the sum over frames of the square of each one's bit errors
 * @param framesDamaged the frames of a file that failed their CRC, and so are in no energy
 * @param undisturbed the part of {@code energy} that no late or lost slot touched
 * @param power the sum over slots of each one's mean power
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
    long feedbackRelocks) {

  public static final Tally EMPTY =
      new Tally(0, 0, 0, 0, 0, 0, 0, 0, Energy.NONE, Energy.NONE, 0, 0, 0, 0, 0, 0, 0, 0);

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
        feedbackRelocks + other.feedbackRelocks);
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
