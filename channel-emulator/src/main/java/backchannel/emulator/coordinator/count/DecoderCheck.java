package backchannel.emulator.coordinator.count;

import backchannel.coding.modulation.ModulatedCode;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Impairments;
import backchannel.experiment.result.Count;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.waveform.Waveforms;

/**
 * Holds the inner decoder to its word: estimates without bias, whose errors have the variance that
 * it states. One that shrinks its estimates, or draws them towards the constellation, measures a
 * far higher SNR than the outer code can use.
 */
final class DecoderCheck {
  /** A slope this close to 1 changes the measured SNR by under 0.05 dB. */
  private static final double SLOPE_TOLERANCE = 0.005;

  /** Pilots give the gain only roughly. */
  private static final double PILOTS_SLOPE_TOLERANCE = 0.01;

  /**
   * Hard decisions have a slope near 1, but fall short of the signal by half of their distortion.
   */
  private static final double DISTORTION_SHARE = 0.25;

  /** The share of the signal that the rounding of its sums can leave. */
  private static final double ROUNDING = 2e-5;

  /** What the meters' reading of the fades may be off by. */
  private static final double METER_TOLERANCE_DB = 0.02;

  private static final double VARIANCE_TOLERANCE_DB = 0.2;

  /** No decoder knows of the errors in the gain and the noise that the pilots give. */
  private static final double PILOTS_VARIANCE_TOLERANCE_DB = 1;

  /** Above this SNR the rounding of the samples is part of the errors. */
  private static final double GREATEST_SNR = 1e10;

  /** Above this one, so is what the cut pulses leave of their neighbours. */
  private static final double GREATEST_SHAPED_SNR = 1e3;

  // Of the undisturbed frames.
  private final double signal;
  private final double distortion;
  private final double statedDistortion;
  private final double correlation;

  private final boolean pilots;
  private final double quieterDb;
  private final double gainDb;

  /** With nothing to learn from the feedback, no estimate without bias beats repetition. */
  private final boolean beatsOpenLoop;

  /** Whether the channel does what no decoder can know of. Only what would flatter is then off. */
  private final boolean impaired;

  DecoderCheck(LinkDesign link, Tally tally, EnergyAccount energy) {
    quieterDb = energy.quieterDb();
    Tally sums = Double.isNaN(tally.snr()) ? Tally.EMPTY : tally;
    signal = sums.sum(Count.CHECKED_SIGNAL);
    distortion = sums.sum(Count.CHECKED_DISTORTION);
    statedDistortion = sums.sum(Count.STATED_DISTORTION);
    correlation = sums.sum(Count.CORRELATION);
    pilots = Waveforms.hasPilots(link.experiment());
    boolean pulsesInterfere =
        link.air().waveform().samplesPerSymbol() > 1
            && signal > GREATEST_SHAPED_SNR * statedDistortion;
    impaired =
        pulsesInterfere
            || link.experiment().directions().values().stream()
                .anyMatch(keys -> keys.outside() || !keys.impairments().equals(Impairments.NONE));
    gainDb =
        Decibels.toDb(
            tally.snr() * shrinkage() / (link.snrRepetition() * energy.repetitionFactor()));
    beatsOpenLoop =
        !link.codeUsesFeedback()
            && gainDb
                > METER_TOLERANCE_DB + Math.hypot(Chance.ofPowerDb(signal), energy.chanceDb());
  }

  /**
   * A gain that is estimated can shrink the estimates, noise and all, by too little to prove a
   * bias. At a low SNR that still raises the measured one. This factor takes the rise off again.
   */
  private double shrinkage() {
    double slope = slope();
    double unbiased =
        slope * slope * distortion / (distortion - (1 - slope) * (1 - slope) * signal);
    return (pilots || impaired) && unbiased < 1 ? unbiased : 1;
  }

  /** An estimate's mean over its symbol, which is 1 if there is no bias. */
  double slope() {
    return correlation / signal;
  }

  /** The true variance of the errors over the one that the decoder stated. */
  double varianceRatio() {
    return distortion / statedDistortion;
  }

  /** The gain over repetition; NaN if the measured SNR may not stand as one. */
  double gainDb() {
    // Rounding to 32 bits takes errors that small off an estimate altogether.
    boolean rounded = signal > ModulatedCode.GREATEST_SNR * distortion;
    return biased() || misstated() || beatsOpenLoop || rounded ? Double.NaN : gainDb;
  }

  private boolean biased() {
    double shortfall = signal - correlation;
    double tolerance = (pilots ? PILOTS_SLOPE_TOLERANCE : SLOPE_TOLERANCE) * signal;
    if (!pilots && !impaired) {
      tolerance = Math.min(tolerance, DISTORTION_SHARE * distortion + ROUNDING * signal);
    }
    return (impaired ? shortfall : Math.abs(shortfall))
        > tolerance + Chance.DEVIATIONS * Math.sqrt(distortion);
  }

  private boolean misstated() {
    double excessDb = Decibels.toDb(varianceRatio());
    double toleranceDb =
        (pilots ? PILOTS_VARIANCE_TOLERANCE_DB : VARIANCE_TOLERANCE_DB) + Chance.ofPowerDb(signal);
    boolean rounding = signal > GREATEST_SNR * Math.max(distortion, statedDistortion);
    return !rounding
        && (excessDb < -toleranceDb - quieterDb || (excessDb > toleranceDb && !impaired));
  }

  void warn(Sentences warnings) {
    if (biased()) {
      warnings.add(
          "The inner decoder's estimates are biased: on average they are %.4f times the symbols. Their SNR is not what the outer code gets, so no gain is given.",
          slope());
    } else if (beatsOpenLoop) {
      warnings.add(
          "With no feedback, the SNR measures %.2f dB above what the noise allows. Something draws the estimates towards the constellation, as clipping does, which is no help to the outer code, so no gain is given.",
          gainDb);
    }
    if (misstated()) {
      warnings.add(
          "The inner decoder's errors have %.3g times the variance that it states, so its soft bits are out of scale, and no gain is given.",
          varianceRatio());
    }
  }
}
