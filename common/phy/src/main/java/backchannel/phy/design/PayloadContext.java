package backchannel.phy.design;

import backchannel.experiment.Experiment;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.TrafficJournal;

/** What a payload's source or sink is given for one stream. */
public record PayloadContext(
    AirInterface air, Experiment.Stream stream, Clock clock, TrafficJournal journal) {
  public FrameFormat frames() {
    return air.frames();
  }
}
