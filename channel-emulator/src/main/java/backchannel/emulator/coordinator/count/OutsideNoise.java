package backchannel.emulator.coordinator.count;

import backchannel.coding.theory.Decibels;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.NoiseMeter;
import backchannel.emulator.channel.medium.Estimate;
import backchannel.emulator.channel.medium.MediumSnr;
import backchannel.emulator.channel.medium.ZmqMedium;
import backchannel.experiment.Direction;
import backchannel.experiment.Impairments;
import backchannel.experiment.LinkDirection;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.waveform.Waveforms;
import java.util.stream.Stream;

/**
 * The SNR behind a medium that the emulator does not control. Each way to measure it can take some
 * of the signal for noise, which would flatter the code, so the highest estimate counts.
 */
final class OutsideNoise {
  /** Estimates that are as sure as this, 0.03 dB, are compared as they stand. */
  private static final double SURE_DEVIATION = 0.007;

  /** Sync costs less than this share of the SNR, 0.2 dB, on a flat channel. */
  private static final double SYNC_LOSS = 0.05;

  /** Above 40 dB the waveform's own errors show, whatever the medium. */
  private static final double MAX_COMPARED_SNR = 1e4;

  private final LinkDesign link;
  private final LinkDirection direction;
  private final MediumSnr medium;

  /** What the symbols show: the pilots at the far end, or the emulator's fit if there are none. */
  private final Estimate symbols;

  private final double pilotSnr;

  private OutsideNoise(
      LinkDesign link,
      Tally tally,
      Results.Circumstances run,
      LinkDirection direction,
      double sentPower) {
    this.link = link;
    this.direction = direction;
    pilotSnr = tally.pilotSnr(direction);
    ChannelEmulator channel = run.channel();
    ZmqMedium zmq = channel == null ? null : channel.media().get(direction);
    medium =
        zmq == null
            ? MediumSnr.ofStream(RadioSnr.of(link, tally, run, direction, sentPower))
            : zmq.snr();
    NoiseMeter.Reading reading =
        channel == null ? NoiseMeter.Reading.NONE : channel.noise(direction);
    if (Waveforms.hasPilots(link.experiment())) {
      // The pilots have also met the emulator's impairments, which are not the medium's.
      reading = impaired() && medium.probe().known() ? reading : pilots(tally, run);
    }
    symbols = new Estimate(reading.snr(), Math.sqrt((1 + 2 / reading.snr()) / reading.symbols()));
  }

  private boolean impaired() {
    Direction keys = link.experiment().direction(direction);
    return !keys.impairments().equals(Impairments.NONE);
  }

  private NoiseMeter.Reading pilots(Tally tally, Results.Circumstances run) {
    // What an equaliser loses to the echoes was sent, and is no noise of the medium's.
    return new NoiseMeter.Reading(
        tally.pilotSnr(direction) * run.responses().loss(direction),
        link.air().waveform().measuredPilots() * tally.pilotSlots(direction));
  }

  /**
   * The Es/N0 that a signal of power 1 has as it leaves the medium. {@code sentPower} is that of
   * the forward slots.
   */
  static NoiseMeter.Reading of(
      LinkDesign link,
      Tally tally,
      Results.Circumstances run,
      LinkDirection direction,
      double sentPower) {
    Estimate snr = new OutsideNoise(link, tally, run, direction, sentPower).best();
    return snr.known()
        ? new NoiseMeter.Reading(snr.value(), (1 + 2 / snr.value()) / Math.pow(snr.deviation(), 2))
        : NoiseMeter.Reading.NONE;
  }

  /** Says where the estimates disagree, and why they may. An emulated direction has none. */
  static void warn(
      LinkDesign link,
      Tally tally,
      Results.Circumstances run,
      LinkDirection direction,
      double sentPower,
      Sentences warnings) {
    if (run.channel() != null && link.experiment().direction(direction).outside()) {
      new OutsideNoise(link, tally, run, direction, sentPower).warn(warnings);
    }
  }

  private Estimate best() {
    if (link.experiment().direction(direction).radios() != null) {
      // The stream's estimate has the echoes already, and the equaliser's loss is rough after a
      // relock.
      Estimate surer = highest(medium.stream(), new Estimate(pilotSnr, symbols.deviation()));
      return symbols.exceeds(surer, SYNC_LOSS) ? symbols : surer;
    }
    if (medium.hasGainControl()) {
      return highest(medium.probe(), symbols);
    }
    // The probe is out of date if both estimates from the stream itself are below it.
    boolean worsened =
        medium.probe().exceeds(medium.stream(), 0)
            && medium.probe().exceeds(symbols, 0)
            && !symbols.exceeds(medium.stream(), SYNC_LOSS);
    return worsened
        ? highest(medium.stream(), symbols)
        : highest(medium.probe(), medium.silence(), medium.stream(), symbols);
  }

  /** A rough estimate must be higher beyond chance, or it would often win by luck. */
  private static Estimate highest(Estimate... estimates) {
    return Stream.of(estimates)
        .filter(Estimate::known)
        .reduce(
            (best, next) ->
                (next.deviation() < SURE_DEVIATION
                        ? next.value() > best.value()
                        : next.exceeds(best, 0))
                    ? next
                    : best)
        .orElse(Estimate.NONE);
  }

  private void warn(Sentences warnings) {
    String name = direction.key();
    Estimate best = best();
    if (best.known()
        && !medium.probe().known()
        && link.experiment().direction(direction).zmq() != null) {
      warnings.add(
          "The probe was not heard through the %s medium, as happens below Es/N0 = -10 dB. Its noise is measured on the symbols alone, where echoes count as noise and make Eb/N0 too low.",
          name);
    }
    if (medium.hasGainControl()) {
      warnings.add(
          "The %s medium seems to have a gain control (AGC): its noise is %.1f dB higher in silence than under a signal, so its SNR is measured under the signal alone. A gain that follows the signal distorts it; turn the AGC off if you can.",
          name, Decibels.toDb(medium.noiseRise().value()));
    }
    if (clearlyAbove(best, symbols)) {
      warnings.add(
          "The %s medium gives Es/N0 = %.2f dB, which is reported, but the symbols arrive with an SNR of %.2f dB. %s.",
          name, Decibels.toDb(best.value()), Decibels.toDb(symbols.value()), likelyCause());
    }
    if (clearlyAbove(best, medium.probe()) || clearlyAbove(medium.probe(), best)) {
      warnings.add(
          "The %s medium gave a probe before the stream Es/N0 = %.2f dB, and %.2f dB is reported. It may have faded or been adjusted since, have phase noise or a squelch, or have echoes that favour the spectrum of this stream.",
          name, Decibels.toDb(medium.probe().value()), Decibels.toDb(best.value()));
    }
  }

  private static boolean clearlyAbove(Estimate high, Estimate low) {
    return low.value() < MAX_COMPARED_SNR && high.exceeds(low, SYNC_LOSS);
  }

  private String likelyCause() {
    String others = medium.hasGainControl() ? "the AGC" : "distortion";
    if (!Waveforms.hasPilots(link.experiment())) {
      return "The likely cause is echoes, an offset or "
          + others
          + "; set waveform.sync=pilots, and waveform.equalizer_taps for echoes";
    }
    return link.experiment().waveform().equalizerTaps() == 0
        ? "The likely cause is echoes or " + others + "; for echoes, set waveform.equalizer_taps"
        : "The likely cause is " + others + ", or echoes that need more waveform.equalizer_taps";
  }
}
