package backchannel.emulator.coordinator.count;

import backchannel.emulator.channel.medium.Estimate;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Count;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.slot.Reception;
import backchannel.phy.waveform.Waveform;
import backchannel.transport.radio.RadioReport;
import java.util.List;

/**
 * The SNR through radios, from the power that the stream adds to the silence before it. So echoes
 * and distortion count as signal, and the noise is what is there when nothing is sent.
 */
final class RadioSnr {
  private RadioSnr() {}

  /** That of a signal of power 1. {@code sentPower} is that of the forward slots. */
  static Estimate of(
      LinkDesign link,
      Tally tally,
      Results.Circumstances run,
      LinkDirection direction,
      double sentPower) {
    RadioReport.Received received = run.conditions().radios().received(direction);
    Reception stream = run.receptions().of(direction);
    if (received == null || received.silence().isEmpty() || !stream.everLocked()) {
      return Estimate.NONE;
    }
    Waveform waveform = link.air().waveform();
    double noise = noiseOnSymbols(received.silence(), waveform, stream);
    // Windows that do not overlap use about half of the samples.
    double silentSymbols = received.silentSamples() / 2.0 / waveform.samplesPerSymbol();
    if (direction == LinkDirection.FORWARD) {
      double snr = (tally.ratio(Count.HEARD_POWER, Count.HEARD_SLOTS) / noise - 1) / sentPower;
      double symbols = tally.sum(Count.HEARD_SLOTS) * waveform.slotSymbols();
      return new Estimate(snr, (1 + 1 / snr) * Math.sqrt(1 / silentSymbols + 1 / symbols));
    }
    // Answers differ in power, so the transmitter works out from its pilots what they were sent
    // with.
    double snr = (stream.heardEnergy() / noise - stream.symbols()) / stream.sentEnergy();
    HeaderFormat slot = link.air().headers();
    double pilotShare =
        1 - (double) (slot.dataSymbols() + slot.headerSymbols()) / waveform.slotSymbols();
    double variance =
        Math.pow(1 + 1 / snr, 2) / silentSymbols
            + (1 + 2 / (snr * snr * pilotShare)) / stream.symbols();
    return new Estimate(snr, Math.sqrt(variance));
  }

  /** What the matched filter passes of that spectrum, at the offset where the stream was found. */
  private static double noiseOnSymbols(List<Double> density, Waveform waveform, Reception stream) {
    double centre = stream.inverted() ? -stream.cyclesPerSample() : stream.cyclesPerSample();
    double sum = 0;
    for (int bin = 0; bin < density.size(); bin++) {
      double offset = Math.IEEEremainder((double) bin / density.size() - 0.5 - centre, 1);
      sum += density.get(bin) * waveform.spectrum(offset * waveform.samplesPerSymbol());
    }
    return sum / density.size();
  }
}
