package backchannel.phy.design;

import backchannel.coding.FeedbackCode;
import backchannel.experiment.LinkDirection;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.header.HeaderReader;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.header.RoundSink;
import backchannel.phy.power.OverspendStop;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.StopRule;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.waveform.Waveform;
import java.util.Set;

/**
 * All that the two ends agree on, and nothing of the true channel.
 *
 * @param frameLimit the frames after which counting stops; {@link Long#MAX_VALUE} if none is set
 * @param outside the directions whose samples leave the emulator
 */
public record AirInterface(
    FrameFormat frames,
    FeedbackCode inner,
    StopRule stopRule,
    HeaderFormat headers,
    Waveform waveform,
    long frameLimit,
    Set<LinkDirection> outside) {
  public Schedule schedule() {
    return headers.schedule();
  }

  public SlotLayout layout() {
    return frames.layout();
  }

  /** The groups that hold the frames that are counted. */
  public long groupLimit() {
    return (frameLimit - 1) / layout().frames() + 1;
  }

  /** The stages by which an end's slots reach the wire, and their headers the log beside it. */
  public HeaderWriter sender(HeaderLog log, SlotSink wire) {
    return new HeaderWriter(headers, log, waveform.newModulator(wire));
  }

  /** The stages by which the wire's samples reach an end. */
  public SlotSink listener(HeaderLog log, RoundSink end) {
    return waveform.newDemodulator(new HeaderReader(headers, log, end));
  }

  /** What watches the power of the live end that sends in that direction. */
  public PowerWatch newPowerWatch(LinkDirection direction) {
    return outside.contains(direction)
        ? new OverspendStop(direction, frames, schedule().sequence())
        : PowerWatch.NONE;
  }

  public StreamFormat format() {
    return new StreamFormat(
        frames.payloadBits(),
        frames.outer().length(),
        waveform.slotSamples(),
        schedule().slotNanos(),
        schedule().spacing(),
        schedule().leadIn(),
        waveform.lagSlots() > 0 || schedule().adaptive(),
        schedule().adaptive());
  }
}
