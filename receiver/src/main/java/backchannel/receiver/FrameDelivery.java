package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameEncoder;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import java.util.Arrays;

/**
 * Gives decoded frames to the payload, then measures them against what was sent. Nothing of what
 * was sent is looked up until a frame is decoded. It serves one thread at a time.
 */
final class FrameDelivery {
  private final int groupFrames;
  private final int lastTransmission;
  private final FrameSink sink;
  private final Clock clock;
  private final Journal journal;
  private final FrameEncoder reference;
  private final InnerMeter meter;

  // By a frame's place in its group.
  private final byte[][] sent;
  private final FrameReport[] reports;

  FrameDelivery(AirInterface air, FrameSink sink, Clock clock, Journal journal) {
    FrameFormat format = air.frames();
    this.sink = sink;
    this.clock = clock;
    this.journal = journal;
    groupFrames = format.layout().frames();
    lastTransmission = air.schedule().transmissions() - 1;
    reference = format.newEncoder();
    meter = new InnerMeter(air);
    sent = format.newPayloads();
    reports = new FrameReport[groupFrames];
    Arrays.setAll(reports, place -> new FrameReport());
  }

  void abandon(long group) {
    for (int place = 0; place < groupFrames; place++) {
      sink.abandon(group * groupFrames + place);
    }
  }

  void deliver(HeardRounds heard) {
    long decodedNanos = clock.nanos();
    long firstFrame = heard.group * groupFrames;
    for (int place = 0; place < groupFrames; place++) {
      FrameReport report = reports[place];
      report.clear();
      report.rejected = heard.combiners[place].failed();
      report.decodedNanos = decodedNanos;
      report.iterations = heard.iterations[place];
      long bytesBefore = sink.bytesDelivered();
      if (!heard.passedEarlier(place)) {
        heard.bitErrors[place] =
            sink.accept(firstFrame + place, heard.payloads[place], sent[place]);
      }
      report.bitErrors = heard.bitErrors[place];
      if (report.bitErrors == FrameSink.DAMAGED
          && (!report.rejected || heard.transmission == lastTransmission)) {
        sink.abandon(firstFrame + place);
      }
      report.bytesDelivered = sink.bytesDelivered() - bytesBefore;
    }
    byte[] sentBits = reference.encode(heard.group, heard.transmission, sent);
    for (int place = 0; place < groupFrames; place++) {
      if (reports[place].bitErrors != FrameSink.DAMAGED && !heard.passedEarlier(place)) {
        meter.measure(heard, place, sentBits, reports[place]);
      }
      journal.decoded(firstFrame + place, reports[place]);
    }
  }
}
