package backchannel.emulator.channel;

import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.phy.design.LinkBudget;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.waveform.Waveform;
import backchannel.phy.waveform.Waveforms;
import java.util.Map;
import java.util.Objects;

/**
 * The true channel and the slots that cross it: all that the emulator is told, and nothing of
 * codes.
 *
 * @param pilots whether the far ends find the stream, and its noise, by themselves
 */
public record ChannelSpec(
    long seed,
    Map<LinkDirection, Direction> directions,
    LinkBudget budget,
    Experiment.Stream stream,
    StreamFormat format,
    HeaderFormat headers,
    Waveform waveform,
    boolean pilots) {
  public static ChannelSpec of(LinkDesign link) {
    Experiment experiment = link.experiment();
    return new ChannelSpec(
        experiment.seed(),
        experiment.directions(),
        link.budget(),
        experiment.stream(),
        link.air().format(),
        link.air().headers(),
        link.air().waveform(),
        Waveforms.hasPilots(experiment));
  }

  /** Whether the far ends can follow a stream that drifts without bound. */
  boolean followsTiming() {
    return pilots && waveform.samplesPerSymbol() > 1;
  }

  Direction keys(LinkDirection direction) {
    return Objects.requireNonNull(directions.get(direction));
  }
}
