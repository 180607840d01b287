package backchannel.emulator.coordinator;

import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.count.Diagnosis;
import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.Declaration;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.Turns;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;

/**
 * A stream before the run, in which both ends measure their directions by the pilots, so that the
 * inner code can be designed for what they found. Through radios it measures the loop too, and
 * lasts until both have had the lock for long enough.
 */
public final class Sounding {
  /** The pilots of so many frames show each direction's SNR to about 0.05 dB. */
  private static final long FRAMES = 256;

  /** An equaliser that is still learning shrinks its output a little, and the noise with it. */
  private static final long EQUALIZED_FRAMES = 1024;

  /** These show the lock and the loop, where the design is given. */
  private static final long LOOP_FRAMES = 128;

  /** A slow stream through radios measures fewer frames, once it has lasted this long. */
  private static final long AMPLE_NANOS = 6_000_000_000L;

  /** Radios have this long to lock, beyond the lead-in. */
  private static final long PATIENCE_NANOS = 8_000_000_000L;

  /** The margin is the measured loop times this, and then the default margin more. */
  private static final double LOOP_ALLOWANCE = 1.25;

  private static final int MIN_GROUPS = 4;
  private static final long MILLIS = 1_000_000;

  private final LinkDesign real;
  private final LinkDesign link;
  private final Experiment given;
  private final long frames;

  /** {@code likelyLoopNanos} serves until a loop through radios is measured. */
  public Sounding(LinkDesign planned, long likelyLoopNanos) {
    given = planned.experiment();
    Experiment keys = given.awaitsLoop() ? withMarginFor(given, (double) likelyLoopNanos) : given;
    real = given.awaitsLoop() ? planned.with(keys) : planned;

    frames =
        !keys.inner().design().awaitsMeasurement()
            ? LOOP_FRAMES
            : keys.waveform().equalizerTaps() > 0 ? EQUALIZED_FRAMES : FRAMES;
    link =
        LinkDesign.of(
            plain(keys, real.air().schedule().turns())
                .with("forward.esn0_db", real.budget().esn0Db())
                .withStop(
                    keys.hasRadios() ? Experiment.Stop.NEVER : Experiment.Stop.after(frames)));
  }

  /**
   * The same channel and seed, and so the same fades, with pilots and no code, for a link with
   * those turns.
   */
  static Experiment plain(Experiment keys, Turns turns) {
    // In half duplex, repetition gets no echo. A code that spends nothing on its echo does.
    boolean answersInTurns = keys.stream().halfDuplex() && turns.feedback().slots() > 0;
    String scheme = answersInTurns ? "inner.gamma=0" : "inner.scheme=repetition";
    Experiment plain = Experiments.of("outer.code=uncoded", "outer.info_bits=2304", scheme);
    return keys.with("outer", plain.outer())
        .with("modulation", plain.modulation())
        .with("inner", plain.inner())
        .with("harq", plain.harq())
        .with("stream.schedule", Experiment.ScheduleKind.FIXED)
        .with("waveform.sync", Experiment.Sync.PILOTS);
  }

  private static Experiment withMarginFor(Experiment keys, double loopNanos) {
    if (keys.stream().halfDuplex()) {
      // Any more would be a later turn for the answers. The leads are the allowance.
      return keys.with("stream.margin", MILLIS * (long) Math.ceil(loopNanos / MILLIS));
    }
    long usual = (Long) Objects.requireNonNull(Declaration.at("stream.margin").byDefault());
    return keys.with(
        "stream.margin", MILLIS * (long) Math.ceil(LOOP_ALLOWANCE * loopNanos / MILLIS) + usual);
  }

  /** The real link, as far as it is known before the measurement. */
  LinkDesign provisional() {
    return real;
  }

  /** Whether a stream with no stop of its own has counted enough in that time, or never will. */
  boolean enough(Tally tally, long nanos) {
    if (!real.experiment().hasRadios()) {
      return false;
    }
    Schedule schedule = link.air().schedule();
    double timely =
        Math.max(LOOP_FRAMES, AMPLE_NANOS / schedule.groupNanos() * link.air().layout().frames());
    double groups =
        Math.max(MIN_GROUPS, Math.min((double) frames, timely) / link.air().layout().frames());
    double forward = tally.pilotSlots(LinkDirection.FORWARD) / link.air().schedule().rounds();
    double heard =
        needsFeedback() ? Math.min(forward, tally.pilotSlots(LinkDirection.FEEDBACK)) : forward;
    long limitNanos =
        PATIENCE_NANOS + schedule.dueNanos(schedule.leadIn() + schedule.leastFrameSlots());
    return heard >= groups
        || nanos > limitNanos + (heard > 0 ? 2 * groups * schedule.groupNanos() : 0);
  }

  /** A link that ignores its feedback must not fail for want of it. */
  private boolean needsFeedback() {
    return real.usesFeedback() || real.air().schedule().adaptive();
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
  public LinkDesign designed(FrameCounter counter, Result result) {
    Tally tally = counter.tally();
    double esn0 = found(counter, LinkDirection.FORWARD);
    double echoSnr = tally.pilotSnr(LinkDirection.FEEDBACK);
    echoSnr =
        needsFeedback() || echoSnr > 0 ? found(counter, LinkDirection.FEEDBACK) : Double.MIN_NORMAL;
    Double loopMicros = result.latencyUs().loop().p50();
    Experiment keys = real.experiment();
    if (given.awaitsLoop() && keys.stream().halfDuplex()) {
      // The loop that was measured is that of the turns, which follow from the margin.
      keys = given.with("stream.margin", keys.stream().marginNanos());
    } else if (given.awaitsLoop() && loopMicros != null) {
      long delayNanos = keys.directions().values().stream().mapToLong(Direction::delayNanos).sum();
      keys = withMarginFor(given, Math.max(0, 1e3 * loopMicros - delayNanos));
    }
    if (!keys.inner().design().awaitsMeasurement()) {
      return real.with(keys);
    }
    keys = withNoiseOf(keys, result.measured());
    if (!keys.feedback().direction().outside()) {
      // The emulator's own feedback noise is relative to the forward noise, as it now stands.
      double before = link.budget().noisePower(LinkDirection.FEEDBACK);
      double now = real.with(keys).budget().noisePower(LinkDirection.FEEDBACK);
      echoSnr *= before > 0 ? before / now : 1;
    }
    Experiment.Design design = keys.inner().design();
    if (design.esn0Db() == null) {
      keys = keys.with("inner.design.esn0_db", snrKey(Decibels.toDb(esn0)));
    }
    if (design.noiseVariance() == null) {
      keys = keys.with("inner.design.noise_variance", varianceKey(esn0 / echoSnr));
    }
    return real.with(keys);
  }

  private double found(FrameCounter counter, LinkDirection direction) {
    double snr = counter.tally().pilotSnr(direction);
    if (!(snr > 0)) {
      throw new RunFailedException(
          (real.experiment().hasRadios()
                  ? "The "
                  : "inner.design.measure found nothing to design for, since the ")
              + (direction == LinkDirection.FORWARD ? "receiver" : "transmitter")
              + " never found the stream"
              + Diagnosis.ofNeverFound(Diagnosis.of(real, counter.receptions(), direction)));
    }
    return snr;
  }

  private static Experiment withNoiseOf(Experiment given, Result.Measured medium) {
    Experiment keys = given;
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
