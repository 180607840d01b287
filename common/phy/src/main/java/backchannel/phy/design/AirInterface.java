package backchannel.phy.design;

import backchannel.coding.InnerCode;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.waveform.Waveform;

/**
 * All that the two ends agree on, and nothing of the true channel.
 *
 * @param frameLimit the frames after which counting stops; {@link Long#MAX_VALUE} if none is set
 */
public record AirInterface(
    FrameFormat frames, InnerCode inner, Schedule schedule, Waveform waveform, long frameLimit) {
  public SlotLayout layout() {
    return frames.layout();
  }

  public StreamFormat format() {
    return new StreamFormat(
        frames.outer().infoBits(),
        frames.outer().length(),
        waveform.slotSamples(),
        schedule.slotNanos(),
        schedule.spacing(),
        waveform.lagSlots() > 0);
  }
}
