package backchannel.emulator.coordinator;

import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * A stream before the run, in which both ends measure their directions by the pilots, so that the
 * inner code can be designed for what they found.
 */
public final class Sounding {
  /** The pilots of so many frames show each direction's SNR to about 0.05 dB. */
  private static final long FRAMES = 256;

  /** An equaliser that is still learning shrinks its output a little, and the noise with it. */
  private static final long EQUALIZED_FRAMES = 1024;

  private final LinkDesign real;
  private final LinkDesign link;

  public Sounding(LinkDesign real) {
    this.real = real;
    Experiment keys = real.experiment();
    // The same seed, since a fading gain that is drawn once must be the run's.
    Experiment plain =
        Experiments.of("outer.code=uncoded", "outer.info_bits=2304", "inner.scheme=repetition");
    long frames = keys.waveform().equalizerTaps() > 0 ? EQUALIZED_FRAMES : FRAMES;
    link =
        LinkDesign.of(
            keys.with("outer", plain.outer())
                .with("modulation", plain.modulation())
                .with("inner", plain.inner())
                .with("harq", plain.harq())
                .with("forward.esn0_db", real.budget().esn0Db())
                .with("stream.schedule", Experiment.ScheduleKind.FIXED)
                .with("waveform.sync", Experiment.Sync.PILOTS)
                .withStop(Experiment.Stop.after(frames)));
  }

  /** The stream to run. */
  public LinkDesign link() {
    return link;
  }

  /**
   * The real link, designed for what that stream counted. The noise keys of an outside medium are
   * only guesses, so they are replaced too.
   *
   * @throws RunFailedException if a direction carried nothing
   */
  public LinkDesign designed(Tally tally, Result result) {

    double esn0 = found(tally.pilotSnr(LinkDirection.FORWARD), "receiver");
    double echoSnr = tally.pilotSnr(LinkDirection.FEEDBACK);
    // A link that ignores its feedback must not fail for want of it.
    echoSnr =
        real.usesFeedback() || echoSnr > 0 ? found(echoSnr, "transmitter") : Double.MIN_NORMAL;
    Experiment keys = withNoiseOf(result.measured());
    if (!keys.feedback().direction().outside()) {
      // The emulator's own feedback noise is relative to the forward noise, as it now stands.
      double before = link.budget().noisePower(LinkDirection.FEEDBACK);
      double now = real.with(keys).budget().noisePower(LinkDirection.FEEDBACK);
      echoSnr *= before > 0 ? before / now : 1;
    }
    Experiment.Design given = keys.inner().design();
    if (given.esn0Db() == null) {
      keys = keys.with("inner.design.esn0_db", snrKey(Decibels.toDb(esn0)));
    }
    if (given.noiseVariance() == null) {
      keys = keys.with("inner.design.noise_variance", varianceKey(esn0 / echoSnr));
    }
    return real.with(keys);
  }

  private static double found(double snr, String end) {
    if (!(snr > 0)) {
      throw new RunFailedException(
          "inner.design.measure found nothing to design for, since the "
              + end
              + " never found the stream: its SNR is too low, its offsets are too large, or the medium does not carry it.");
    }
    return snr;
  }

  private Experiment withNoiseOf(Result.Measured medium) {
    Experiment keys = real.experiment();
    Double esn0Db = medium.esn0Db();
    Double variance = medium.feedbackNoiseVariance();
    if (keys.forward().direction().outside() && esn0Db != null) {
      keys = keys.with("forward.esn0_db", snrKey(esn0Db));
    }
    return keys.feedback().direction().outside() && variance != null
        ? keys.with("feedback.noise_variance", varianceKey(variance))
        : keys;
  }

  private static double snrKey(double db) {
    double inRange = Math.max(Experiment.MIN_SNR_DB, Math.min(Experiment.MAX_SNR_DB, db));
    return Math.round(100 * inRange) / 100.0;
  }

  private static double varianceKey(double variance) {
    return BigDecimal.valueOf(Math.min(Experiment.MAX_NOISE_VARIANCE, variance))
        .round(new MathContext(3))
        .doubleValue();
  }
}
