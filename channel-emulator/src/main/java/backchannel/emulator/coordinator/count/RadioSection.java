package backchannel.emulator.coordinator.count;

import static backchannel.experiment.document.Json.finite;
import static backchannel.experiment.result.Count.FEEDBACK_RELOCKS;
import static backchannel.experiment.result.Count.FORWARD_RELOCKS;

import backchannel.coding.theory.Decibels;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.medium.ZmqMedium;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.SentSignal;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.slot.Reception;
import backchannel.phy.waveform.Waveforms;
import backchannel.transport.radio.RadioReport;
import backchannel.transport.wire.Hop;
import org.jspecify.annotations.Nullable;

/** The section {@code radio} of a result. */
final class RadioSection {
  private RadioSection() {}

  static Result.Radio of(LinkDesign link, Tally tally, Results.Circumstances run) {
    ChannelEmulator channel = run.channel();
    boolean pilots = Waveforms.hasPilots(link.experiment());
    boolean echoUsed = link.air().schedule().rounds() > 1 || link.air().schedule().adaptive();
    HeaderFormat slot = link.air().headers();
    double slotSymbols = link.air().waveform().slotSymbols();
    return new Result.Radio(
        1 - (slot.dataSymbols() + slot.headerSymbols()) / slotSymbols,
        slot.headerSymbols() / slotSymbols,
        path(link, run, LinkDirection.FORWARD, pilots ? tally.count(FORWARD_RELOCKS) : null, tally),
        path(
            link,
            run,
            LinkDirection.FEEDBACK,
            pilots && echoUsed ? tally.count(FEEDBACK_RELOCKS) : null,
            tally),
        channel == null ? null : channel.recordingGapSamples(),
        finite(Math.rint(10 * run.radioClock().offsetPpm()) / 10),
        finite(Math.ceil(10 * run.radioClock().uncertaintyPpm()) / 10));
  }

  private static Result.RadioPath path(
      LinkDesign link,
      Results.Circumstances run,
      LinkDirection direction,
      @Nullable Long relocks,
      Tally tally) {
    Result.Equalizer equalizer =
        link.experiment().waveform().equalizerTaps() == 0
            ? null
            : new Result.Equalizer(
                finite(Decibels.toDb(tally.pilotSnr(direction))), run.responses().taps(direction));

    ChannelEmulator channel = run.channel();
    Reception reception = run.receptions().of(direction);
    ZmqMedium medium = channel == null ? null : channel.media().get(direction);
    RadioReports radios = run.conditions().radios();
    RadioReport.Sent sent = radios.sent(direction);
    RadioReport.Received received = radios.received(direction);
    SentSignal signal =
        sent != null ? sent.signal() : channel == null ? SentSignal.NONE : channel.sent(direction);
    Long clipped = medium == null ? null : medium.clippedSamples();
    return new Result.RadioPath(
        relocks,
        rounded(reception.cyclesPerSample() * link.experiment().stream().sampleRate(), 10),
        reception.everLocked() ? reception.inverted() : null,
        signal.paprDb(),
        signal.papr9999Db(),
        signal.occupiedBandwidthHz(),
        signal.spectrumDb().isEmpty() ? null : signal.spectrumDb(),
        medium == null ? null : medium.delay(),
        sent == null ? clipped : Long.valueOf(sent.clippedSamples()),
        equalizer,
        received == null
            ? null
            : rounded(Decibels.toDb(received.energy() / received.samples()), 100),
        received == null ? null : rounded(Decibels.toDb(received.noise()), 100),
        received == null ? null : received.overflows(),
        sent == null ? null : sent.underflows(),
        sent == null ? null : sent.lateBursts(),
        sent == null ? null : rounded(sent.leadNanos() / 1e3, 1),
        radios.device(Hop.into(direction)),
        radios.device(Hop.outOf(direction)));
  }

  private static @Nullable Double rounded(double value, int steps) {
    // Adding zero takes the sign off a negative zero.
    return finite(Math.rint(steps * value) / steps + 0.0);
  }
}
