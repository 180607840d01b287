package backchannel.emulator.coordinator.count;

import backchannel.phy.slot.FrameReport;
import java.util.Arrays;

/** Compares the verdicts that the receiver gave with what the transmitter then did. */
final class HarqCounter {
  private final long[] framesByTransmissions;
  private long undetectedErrors;
  private long nacks;
  private long nacksMisread;
  private long acks;
  private long acksMisread;

  HarqCounter(int mostTransmissions) {
    framesByTransmissions = new long[mostTransmissions];
  }

  /** Takes a group, which under HARQ is one frame. */
  void add(GroupRecord group) {
    int most = framesByTransmissions.length;
    if (most == 1) {
      return;
    }
    FrameReport frame = group.frames[0];
    int sent = group.transmissions();
    // The receiver decodes no more once a frame has passed.
    int rejected = frame.rejected ? sent : Math.min(sent, group.reports) - 1;
    int heeded = Math.min(sent, most - 1);
    framesByTransmissions[sent - 1]++;
    undetectedErrors += !frame.rejected && frame.bitErrors != 0 ? 1 : 0;
    nacks += Math.min(rejected, heeded);
    acks += Math.max(0, heeded - rejected);
    nacksMisread += frame.rejected && sent < most ? 1 : 0;
    acksMisread += Math.max(0, sent - 1 - rejected);
  }

  HarqCounts counts() {
    return framesByTransmissions.length == 1
        ? HarqCounts.NONE
        : new HarqCounts(
            Arrays.stream(framesByTransmissions).boxed().toList(),
            undetectedErrors,
            nacks,
            nacksMisread,
            acks,
            acksMisread);
  }
}
