package backchannel.emulator.coordinator.count;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.NoiseMeter;
import backchannel.experiment.LinkDirection;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.waveform.Waveforms;

/** The SNR behind a medium that the emulator does not control. */
final class OutsideNoise {
  private OutsideNoise() {}

  static NoiseMeter.Reading of(
      LinkDesign link, Tally tally, Results.Circumstances run, LinkDirection direction) {
    if (Waveforms.hasPilots(link.experiment())) {
      HeaderFormat slot = link.air().headers();
      double pilots =
          link.air().waveform().slotSymbols() - slot.dataSymbols() - slot.headerSymbols();
      // What an equaliser loses to the echoes was sent, and is no noise of the medium's.
      return new NoiseMeter.Reading(
          tally.pilotSnr(direction) * run.responses().of(direction).loss,
          pilots * tally.pilotSlots(direction));
    }
    ChannelEmulator channel = run.channel();
    return channel == null ? NoiseMeter.Reading.NONE : channel.noise(direction);
  }
}
