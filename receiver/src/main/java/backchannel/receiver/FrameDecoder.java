package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameEncoder;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.harq.HarqCode;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import java.util.Arrays;

/**
 * Decodes the frames of a group, then measures them against what was sent. Nothing of what was sent
 * is looked up until a frame is decoded. It does all that at once, on the caller's thread.
 */
public final class FrameDecoder implements GroupSink {
  private final int groupFrames;
  private final int filledBits;
  private final int lastTransmission;
  private final FrameSink sink;
  private final Clock clock;
  private final Journal journal;
  private final HarqCode.Decoder decoder;
  private final FrameEncoder reference;
  private final InnerMeter meter;
  private final float[] groupSoftBits;

  // By a frame's place in its group.
  private final float[][] softBits;
  private final byte[][] decoded;
  private final byte[][] sent;
  private final int[] iterations;
  private final FrameReport[] reports;

  public FrameDecoder(AirInterface air, FrameSink sink, Clock clock, Journal journal) {
    FrameFormat format = air.frames();
    this.sink = sink;
    this.clock = clock;
    this.journal = journal;
    groupFrames = format.layout().frames();
    filledBits = format.filledBits();
    lastTransmission = air.schedule().transmissions() - 1;
    decoder = format.code().newDecoder();
    reference = format.newEncoder();
    meter = new InnerMeter(air);
    groupSoftBits = new float[groupFrames * filledBits];
    int length = format.outer().length();
    softBits =
        groupSoftBits.length == length
            ? new float[][] {groupSoftBits}
            : new float[groupFrames][length];
    decoded = format.newPayloads();
    sent = format.newPayloads();
    iterations = new int[groupFrames];
    reports = new FrameReport[groupFrames];
    Arrays.setAll(reports, place -> new FrameReport());
  }

  @Override
  public HeardRounds decode(HeardRounds heard) {
    heard.decoder.decode(groupSoftBits);
    for (int place = 0; place < groupFrames && softBits[0].length < groupSoftBits.length; place++) {
      System.arraycopy(
          groupSoftBits, place * filledBits, softBits[place], 0, softBits[place].length);
    }
    heard.accepted =
        decoder.decode(heard.combiners, heard.transmission, softBits, decoded, iterations);
    measure(heard, clock.nanos());
    return heard;
  }

  @Override
  public void abandon(long group) {
    for (int place = 0; place < groupFrames; place++) {
      sink.abandon(group * groupFrames + place);
    }
  }

  private void measure(HeardRounds heard, long decodedNanos) {
    long firstFrame = heard.group * groupFrames;
    for (int place = 0; place < groupFrames; place++) {
      FrameReport report = reports[place];
      report.clear();
      report.rejected = heard.combiners[place].failed();
      report.decodedNanos = decodedNanos;
      report.iterations = iterations[place];
      long bytesBefore = sink.bytesDelivered();
      if (!heard.passedEarlier(place)) {
        heard.bitErrors[place] = sink.accept(firstFrame + place, decoded[place], sent[place]);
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
        meter.measure(heard.decoder, groupSoftBits, place, sentBits, reports[place]);
      }
      journal.decoded(firstFrame + place, reports[place]);
    }
  }
}
