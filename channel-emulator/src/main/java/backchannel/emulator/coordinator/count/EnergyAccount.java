package backchannel.emulator.coordinator.count;

import static backchannel.experiment.document.Json.finite;
import static backchannel.experiment.result.Count.ARRIVED_POWER;
import static backchannel.experiment.result.Count.ECHO_POWER;
import static backchannel.experiment.result.Count.ECHO_POWER_SLOTS;
import static backchannel.experiment.result.Count.FADED_SIGNAL;
import static backchannel.experiment.result.Count.FEEDBACK_GAIN;
import static backchannel.experiment.result.Count.FEEDBACK_GAIN_SLOTS;
import static backchannel.experiment.result.Count.IDLE;
import static backchannel.experiment.result.Count.METERED_SIGNAL;
import static backchannel.experiment.result.Count.METERED_SLOTS;
import static backchannel.experiment.result.Count.POWER;
import static backchannel.experiment.result.Count.SAMPLE_POWER;
import static backchannel.experiment.result.Count.SENT;
import static backchannel.experiment.result.Count.SLOTS_APART;

import backchannel.coding.theory.Decibels;
import backchannel.emulator.channel.NoiseMeter;
import backchannel.experiment.Harq;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.frame.BlockShape;
import backchannel.phy.frame.SlotLayout;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The energy that a run really spent each way, and the noise that was really there. */
final class EnergyAccount {
  /** A measured level this close to the nominal one, beyond chance, counts as the same. */
  private static final double SAME_DB = 0.05;

  private final LinkDesign link;
  private final Tally tally;
  private final Results.Circumstances run;
  private final NoiseMeter.Reading forward;
  private final NoiseMeter.Reading feedback;

  /** The symbols on the wire for the counted frames, and the share of them that carry data. */
  private final double symbols;

  private final double dataShare;
  private final double groups;

  /** Those of the symbols that count, since the rest were silent and not wanted. */
  private final double usedShare;

  /** The share that has power 1 whatever the code does: pilots and the header. */
  private final double overheadShare;

  EnergyAccount(LinkDesign link, Tally tally, Results.Circumstances run) {
    this.link = link;
    this.tally = tally;
    this.run = run;
    int slotSymbols = link.air().waveform().slotSymbols();
    symbols = (double) tally.count(SENT) * slotSymbols;
    double unused = tally.sum(Count.UNUSED_VALUES) + tally.sum(Count.UNUSED_RESENT_VALUES);
    usedShare = unused == 0 ? 1 : 1 - unused / link.air().layout().dimensions() / symbols;
    dataShare = link.air().layout().filledSymbols() / slotSymbols;
    overheadShare = 1 - (double) link.air().headers().dataSymbols() / slotSymbols;
    groups =
        Math.ceil((double) (tally.frames() + tally.framesApart()) / link.air().layout().frames());
    forward = noise(LinkDirection.FORWARD, run);
    feedback = noise(LinkDirection.FEEDBACK, run);
  }

  /** The emulator's own noise is known exactly. An outside medium's must be measured. */
  private NoiseMeter.Reading noise(LinkDirection direction, Results.Circumstances run) {
    if (!isOutside(direction)) {
      return new NoiseMeter.Reading(
          1 / link.budget().noisePower(direction), Double.POSITIVE_INFINITY);
    }
    return OutsideNoise.of(link, tally, run, direction, symbolPower());
  }

  private boolean isOutside(LinkDirection direction) {
    return link.experiment().direction(direction).outside();
  }

  /** The mean power of the channel uses, of which 1 is allowed. */
  double powerRatio() {
    return tally.sum(POWER) / (codeSlots() - inSlots(Count.UNUSED_VALUES));
  }

  private long codeSlots() {
    return tally.count(SENT) - tally.count(SLOTS_APART);
  }

  private double inSlots(Count values) {
    return tally.sum(values) / link.air().layout().values();
  }

  /** The forward values that were wanted or sent, but for the slots that the link repeated. */
  private double channelUses() {
    double slots = tally.sum(SENT) - tally.sum(Count.RESENT);
    return slots * link.air().layout().values() - tally.sum(Count.UNUSED_VALUES);
  }

  /** A block's channel uses. */
  double meanLength() {
    return channelUses() / (groups * link.air().layout().blocks());
  }

  /** The values that the transmitter listened to, for each channel use. */
  private double feedbackUsesRatio() {
    BlockShape shape = link.air().frames().shape();
    if (shape.variableLength()) {
      return tally.sum(Count.FEEDBACK_USES) / channelUses();
    }
    Harq harq = link.experiment().harq();
    double ack = harq.on() ? 2.0 * harq.ackSymbols() / link.air().layout().blocks() : 0;
    int answers =
        link.codeUsesFeedback()
            ? IntStream.range(0, shape.widths().size()).map(shape::answerWidth).sum()
            : 0;
    return (answers + ack) / shape.widths().stream().mapToInt(width -> width).sum();
  }

  private double feedbackPowerRatio() {
    double n0 =
        Double.isNaN(forward.snr())
            ? link.budget().noisePower(LinkDirection.FORWARD)
            : 1 / forward.snr();
    double slots = tally.sum(ECHO_POWER_SLOTS) - inSlots(Count.UNUSED_ANSWER_VALUES);
    // Answers that are all flags have no power to speak of, and rounding must not give them one.
    return slots < 0.5 / link.air().layout().values()
        ? Double.NaN
        : tally.sum(ECHO_POWER) / slots / (1 + n0);
  }

  /** That of a slot's samples. Where the emulator saw none, the transmitter's symbols stand in. */
  private double symbolPower() {
    return tally.count(METERED_SLOTS) > 0
        ? tally.ratio(SAMPLE_POWER, METERED_SLOTS)
        : dataShare * (tally.sum(POWER) / codeSlots()) + overheadShare;
  }

  /** The power that arrived over the power that was sent. */
  private double forwardGain() {
    return tally.ratioOrOne(ARRIVED_POWER, SAMPLE_POWER);
  }

  /** The energy that idle slots spent on keeping the lock, over that of the counted ones. */
  double idleEnergyRatio() {
    return tally.count(IDLE) * overheadShare / (tally.count(SENT) * symbolPower());
  }

  private double esn0Db() {
    return Decibels.toDb(symbolPower() / usedShare * forwardGain() * forward.snr());
  }

  /** Of the code's own values, with no pilots or silence among them. */
  private double rhoDb() {
    double overEsn0Db = link.budget().rhoDb(link.experiment()) - link.budget().esn0Db();
    return Decibels.toDb(powerRatio() * forwardGain() * forward.snr()) + overEsn0Db;
  }

  private double bitsPerSample() {
    return bitsPerSlotSample() / usedShare;
  }

  /** The same over every sample of the slots, since a silent value takes its time too. */
  double bitsPerSlotSample() {
    return groups * link.air().layout().frames() * link.air().format().infoBits() / symbols;
  }

  private double ebn0Db() {
    return esn0Db() - Decibels.toDb(bitsPerSample());
  }

  /**
   * The rounds of a group may all be alike, so only the values of one slot count as independent.
   */
  private double powerChanceDb() {
    SlotLayout layout = link.air().layout();
    return Chance.ofPowerDb(Math.ceil((double) tally.frames() / layout.frames()) * layout.values());
  }

  /** An SNR is a gain over a noise, and each is estimated. */
  private static double chanceDb(NoiseMeter.Reading noise) {
    return Chance.ofPowerDb(2 * noise.symbols() / (1 + 2 / noise.snr()));
  }

  double chanceDb() {
    return Math.hypot(powerChanceDb(), chanceDb(forward));
  }

  private static boolean differs(double differenceDb, double chanceDb) {
    return Math.abs(differenceDb) > Math.max(SAME_DB, chanceDb);
  }

  /** The mean of many fades strays from 1 by chance, which the intervals allow for already. */
  private double fadeChanceDb() {
    double scattered = link.experiment().forward().direction().impairments().scatteredShare();
    long fades = tally.frameErrorsByFade().count();
    if (scattered == 0 || fades < 2) {
      return 0;
    }
    // That is the variance of a Rician power gain.
    return Chance.ofPowerDb(2 * fades / (scattered * (2 - scattered)));
  }

  private boolean powerDiffers() {
    return differs(Decibels.toDb(powerRatio()), powerChanceDb())
        || steadilyOver(LinkDirection.FORWARD, powerRatio());
  }

  /** The chance of Gaussian values is far too wide for a code whose power hardly varies. */
  private boolean steadilyOver(LinkDirection direction, double ratio) {
    return Decibels.toDb(ratio) > SAME_DB && PowerScatter.rulesOut(tally, direction, 1 - 1 / ratio);
  }

  private boolean gainDiffers() {
    return differs(Decibels.toDb(forwardGain()), Math.hypot(powerChanceDb(), fadeChanceDb()));
  }

  /** Each term is checked by itself too, since in the Eb/N0 another can hide it. */
  private boolean straysFromNominal() {
    // The nominal Eb/N0 of a code of variable length is that of its longest blocks.
    double strayDb =
        variableLength() ? esn0Db() - link.budget().esn0Db() : ebn0Db() - link.budget().ebn0Db();
    return differs(strayDb - Decibels.toDb(forwardGain()), chanceDb())
        || powerDiffers()
        || gainDiffers();
  }

  private boolean variableLength() {
    return link.air().frames().shape().variableLength();
  }

  /**
   * How much better repetition would have done with this power, noise and fades than with the
   * nominal ones. A replay has no transmitter, and so nothing to correct by.
   */
  double repetitionFactor() {
    double snr = powerRatio() * forward.snr() * tally.ratioOrOne(METERED_SIGNAL, FADED_SIGNAL);
    return Double.isNaN(powerRatio()) ? 1 : snr * link.budget().noisePower(LinkDirection.FORWARD);
  }

  /** The most by which an outside medium is quieter than the ends were told; at least 0. */
  double quieterDb() {
    return DoubleStream.of(
            0,
            quieterDb(LinkDirection.FORWARD, forward),
            quieterDb(LinkDirection.FEEDBACK, feedback))
        .filter(Double::isFinite)
        .max()
        .orElseThrow();
  }

  private double quieterDb(LinkDirection direction, NoiseMeter.Reading noise) {
    return Decibels.toDb(noise.snr() * link.budget().noisePower(direction));
  }

  Result.Measured measured() {
    double rightShare =
        1
            - (double) (tally.frameErrors() + tally.framesApart())
                / (tally.frames() + tally.framesApart());
    return new Result.Measured(
        finite(ebn0Db()),
        finite(esn0Db()),
        finite(rhoDb()),
        finite(bitsPerSample()),
        finite(bitsPerSample() * rightShare * link.air().schedule().turns().forward().share()),
        finite(feedbackPowerRatio()),
        finite(feedbackUsesRatio()),
        finite(
            forward.snr()
                * forwardGain()
                / (feedback.snr() * tally.ratioOrOne(FEEDBACK_GAIN, FEEDBACK_GAIN_SLOTS))),
        finite(chanceDb()),
        variableLength() || straysFromNominal());
  }

  void warn(Sentences warnings) {
    if (tally.frames() == 0) {
      return;
    }
    warnOfMedium(LinkDirection.FORWARD, forward, warnings);

    if (straysFromNominal()) {
      warnings.add(
          "The measured %s is %.2f dB, not the %.2f dB stated, and summaries and plots use it. The transmitter spent %.3f times the power allowed%s.",
          variableLength() ? "Es/N0" : "Eb/N0",
          variableLength() ? esn0Db() : ebn0Db(),
          variableLength() ? link.budget().esn0Db() : link.budget().ebn0Db(),
          powerRatio(),
          otherCauses());
    }
    if (link.usesFeedback()) {
      warnOfMedium(LinkDirection.FEEDBACK, feedback, warnings);
    }
    double excessDb = Decibels.toDb(feedbackPowerRatio());
    // An echo's allowance rests on the forward noise, which is exact only in the emulator.
    boolean steady =
        !isOutside(LinkDirection.FORWARD)
            && steadilyOver(LinkDirection.FEEDBACK, feedbackPowerRatio());
    if (excessDb > 0 && (steady || differs(excessDb, chanceDb()))) {
      warnings.add(
          "The receiver sent back %.4g times the power of an echo, so the feedback's SNR was %.2f dB above the one stated.",
          feedbackPowerRatio(), excessDb);
    }
  }

  private String otherCauses() {
    double slotRatio = tally.count(SENT) / (groups * link.air().schedule().sequence().dataSlots());
    double gainDb = Decibels.toDb(forwardGain());
    return (slotRatio > 1 && !variableLength()
            ? String.format(Locale.ROOT, ", in %.3f times the slots", slotRatio)
            : "")
        + (differs(gainDb, powerChanceDb())
            ? String.format(Locale.ROOT, ", and the channel's mean gain was %+.2f dB", gainDb)
            : "");
  }

  private void warnOfMedium(LinkDirection direction, NoiseMeter.Reading noise, Sentences warnings) {
    OutsideNoise.warn(link, tally, run, direction, symbolPower(), warnings);
    double quieterDb = quieterDb(direction, noise);
    if (Double.isNaN(noise.snr())) {
      warnings.add(
          "The noise of the %s medium could not be measured, so nothing confirms the level that the keys state.",
          direction.key());
    } else if (Double.isFinite(quieterDb) && differs(quieterDb, chanceDb(noise))) {
      warnings.add(
          "The %s medium is %.2f dB %s than the keys say.",
          direction.key(), Math.abs(quieterDb), quieterDb > 0 ? "quieter" : "noisier");
    }
  }
}
