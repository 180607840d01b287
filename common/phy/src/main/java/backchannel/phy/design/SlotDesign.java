package backchannel.phy.design;

import backchannel.coding.ChannelQuality;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Experiment;
import backchannel.experiment.Harq;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.harq.HarqCode;
import backchannel.phy.header.HeaderCode;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.header.ShortAnswers;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.waveform.PilotWaveform;
import backchannel.phy.waveform.Waveform;
import backchannel.phy.waveform.Waveforms;
import org.jspecify.annotations.Nullable;

/**
 * What a slot is made of: frames, any room that they leave silent, the header and the pilots.
 *
 * @param minSymbols the value of {@code stream.slot_symbols} that gives these slots
 * @param dataSymbols the room for the frames, or for an answer
 */
record SlotDesign(
    int minSymbols,
    FrameFormat frames,
    SlotSequence sequence,
    int dataSymbols,
    @Nullable HeaderCode header,
    Waveform waveform) {
  /** Short frames share a slot up to this size, so that packets are worth their overhead. */
  private static final int USUAL_SYMBOLS = 256;

  private static final double MAX_HEADER_COST_DB = 0.25;

  /** The slots that the experiment asks for, or else about the shortest whose header is cheap. */
  static SlotDesign of(Experiment experiment, HarqCode code, InnerScheme.Outline outline) {
    Integer given = experiment.stream().slotSymbols();
    if (given != null) {
      return of(experiment, code, outline, given);
    }
    int usual =
        Waveforms.hasPilots(experiment)
            ? PilotWaveform.LEAST_DATA_SYMBOLS
            : experiment.harq().on() ? 1 : USUAL_SYMBOLS;
    SlotDesign slots = of(experiment, code, outline, usual);
    while (slots.headerCostDb(experiment) > MAX_HEADER_COST_DB) {
      int symbols = slots.frames.layout().symbols();
      slots = of(experiment, code, outline, symbols + 1 + symbols / 64);
    }
    return slots;
  }

  private static SlotDesign of(
      Experiment experiment, HarqCode code, InnerScheme.Outline outline, int minSymbols) {
    Harq harq = experiment.harq();
    int room = Math.max(minSymbols, Waveforms.minDataSymbols(experiment));
    // Frames under HARQ share an ACK with their slot, so no more of them do than the key asks for.
    FrameFormat frames =
        new FrameFormat(code, outline.shape(), harq.on() ? minSymbols : room, experiment.seed());
    int dataSymbols =
        Math.max(Math.max(room, frames.layout().symbols()), harq.on() ? harq.ackSymbols() : 0);
    SlotDesign bare =
        new SlotDesign(
            minSymbols,
            frames,
            outline.sequence(experiment),
            dataSymbols,
            null,
            Waveforms.of(experiment, dataSymbols));
    return experiment.stream().adaptive() && Waveforms.hasPilots(experiment)
        ? bare.withHeader(experiment)
        : bare;
  }

  /** At a given Eb/N0 a longer header lowers Es/N0, and so must be longer still, until it fits. */
  private SlotDesign withHeader(Experiment experiment) {
    int window = 0;
    for (SlotDesign slots = this; ; ) {
      window = Math.max(window, new SchedulePlanner(experiment, slots).window());
      int headers =
          HeaderFormat.headers(window, experiment.harq().transmissions() * sequence.slots());
      ChannelQuality design = slots.budget(experiment).designQuality(experiment);
      double esn0 = design.rho() * frames.layout().dimensions() / 2;
      HeaderCode code = new HeaderCode(headers, esn0 / Math.max(1, design.sigma2()));
      boolean fits = slots.header != null && code.symbols() <= slots.header.symbols();
      Waveform longer = Waveforms.of(experiment, dataSymbols + code.symbols());
      slots = new SlotDesign(minSymbols, frames, sequence, dataSymbols, code, longer);
      if (fits) {
        return slots;
      }
    }
  }

  ShortAnswers shortAnswers(Harq harq) {
    return new ShortAnswers(
        harq.on() ? harq.ackSymbols() : 0, header == null ? 0 : header.symbols(), dataSymbols);
  }

  /** The energy of a slot, in symbols of power 1: all but the silent room. */
  private double energy(Waveform of) {
    return of.slotSymbols() - dataSymbols + frames.layout().filledSymbols();
  }

  /** With the pilots that stand among its symbols. */
  private double headerCostDb(Experiment experiment) {
    return Decibels.toDb(energy(waveform) / energy(Waveforms.of(experiment, dataSymbols)));
  }

  LinkBudget budget(Experiment experiment) {
    return LinkBudget.of(
        experiment,
        (double) frames.payloadBits()
            * frames.layout().frames()
            / ((double) sequence.dataSlots() * waveform.slotSymbols()),
        energy(waveform) / waveform.slotSymbols());
  }
}
