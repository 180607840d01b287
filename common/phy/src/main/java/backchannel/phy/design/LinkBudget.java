package backchannel.phy.design;

import backchannel.coding.ChannelQuality;
import backchannel.coding.modulation.ModulatedCode;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import java.util.Objects;

/**
 * The signal and noise levels of the true channel.
 *
 * @param bitsPerSample information bits for each symbol on the wire, with rounds, fill bits and
 *     pilots paid for
 * @param dutyCycle the share of those symbols that are not silent, and so cost energy
 * @param quality the channel as the inner code sees it
 */
public record LinkBudget(
    double bitsPerSample, double dutyCycle, double ebn0Db, double esn0Db, ChannelQuality quality) {
  static LinkBudget of(Experiment experiment, double bitsPerSample, double dutyCycle) {
    double bitsPerEnergyDb = Decibels.toDb(bitsPerSample / dutyCycle);
    Double ebn0Db = experiment.forward().ebn0Db();
    double esn0Db =
        ebn0Db != null
            ? ebn0Db + bitsPerEnergyDb
            : Objects.requireNonNull(experiment.forward().esn0Db());
    return new LinkBudget(
        bitsPerSample,
        dutyCycle,
        ebn0Db != null ? ebn0Db : esn0Db - bitsPerEnergyDb,
        esn0Db,
        new ChannelQuality(rho(experiment, esn0Db), sigma2(experiment.feedback(), esn0Db)));
  }

  /**
   * The channel for which the inner code is designed: this one or the measured one, with any {@link
   * PulseInterference}, unless the experiment names another.
   */
  ChannelQuality designQuality(Experiment experiment) {
    Experiment.Design keys = experiment.inner().design();
    double designDb = Objects.requireNonNullElse(keys.esn0Db(), esn0Db);
    Experiment.Feedback feedback = experiment.feedback();
    // A feedback noise that does not follow the forward one is the same in the design.
    double sigma2 = feedback.esn0Db() == null ? quality.sigma2() : sigma2(feedback, designDb);
    ChannelQuality stated =
        new ChannelQuality(
            rho(experiment, designDb), Objects.requireNonNullElse(keys.noiseVariance(), sigma2));
    ChannelQuality met =
        experiment.waveform().samplesPerSymbol() > 1
            ? PulseInterference.addedTo(stated, experiment.inner().rounds())
            : withinFloats(stated);
    return new ChannelQuality(
        keys.esn0Db() == null || keys.measure() ? met.rho() : stated.rho(),
        keys.noiseVariance() == null || keys.measure() ? met.sigma2() : stated.sigma2());
  }

  /** A design that was measured at these levels keeps its distance from the channel at others. */
  Experiment moveMeasuredDesign(Experiment experiment, LinkBudget to) {
    Experiment.Design design = experiment.inner().design();
    Double measuredDb = design.esn0Db();
    Double variance = design.noiseVariance();
    if (!design.measure() || measuredDb == null || variance == null) {
      return experiment;
    }
    double sigma2 = to.quality.sigma2();
    return experiment
        .with("inner.design.esn0_db", measuredDb + (to.esn0Db - esn0Db))
        .with(
            "inner.design.noise_variance",
            quality.sigma2() > 0 ? variance * (sigma2 / quality.sigma2()) : variance + sigma2);
  }

  /** A code that was designed for less noise than the samples' rounding would magnify that. */
  private static ChannelQuality withinFloats(ChannelQuality channel) {
    double excess = Math.max(1, channel.rho() / ModulatedCode.GREATEST_SNR);
    return new ChannelQuality(channel.rho() / excess, channel.sigma2() / excess);
  }

  /** The forward SNR of one used real value. It is exactly Es/N0 where both I and Q are used. */
  public double rhoDb(Experiment experiment) {
    return esn0Db + Decibels.toDb(rho(experiment, 0));
  }

  private static double rho(Experiment experiment, double esn0Db) {
    Modulation modulation = experiment.modulation();
    return Decibels.fromDb(esn0Db) * 2 / (modulation == null ? 2 : modulation.dimensions());
  }

  private static double sigma2(Experiment.Feedback feedback, double esn0Db) {
    Double ownEsn0Db = feedback.esn0Db();
    if (ownEsn0Db != null) {
      return Decibels.fromDb(esn0Db - ownEsn0Db);
    }
    Double snrDb = feedback.snrDb();
    // The echo has power 1 + N0, and the feedback noise σ²·N0.
    return snrDb != null
        ? (Decibels.fromDb(esn0Db) + 1) / Decibels.fromDb(snrDb)
        : Objects.requireNonNull(feedback.noiseVariance());
  }

  /** The mean power that may be sent in a direction: 1, or that of an echo. */
  public double signalPower(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? 1 : 1 + noisePower(LinkDirection.FORWARD);
  }

  /** The variance of the noise on a complex symbol: N0, or σ²·N0. */
  public double noisePower(LinkDirection direction) {
    double n0 = Decibels.fromDb(-esn0Db);
    return direction == LinkDirection.FORWARD ? n0 : quality.sigma2() * n0;
  }
}
