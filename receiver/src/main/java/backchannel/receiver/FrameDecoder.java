package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameEncoder;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.harq.HarqCode;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;

/**
 * Decodes the frames of a group, then measures them against what was sent. Nothing of what was sent
 * is looked up until a frame is decoded. It does all that at once, on the caller's thread.
 */
public final class FrameDecoder implements GroupSink {
  private final int groupFrames;
  private final int filledBits;
  private final FrameSink sink;
  private final Clock clock;
  private final Journal journal;
  private final HarqCode.Decoder decoder;
  private final FrameEncoder reference;
  private final InnerMeter meter;
  private final float[] groupSoftBits;
  private final float[] softBits;
  private final byte[] decoded;
  private final byte[] sent;
  private final FrameReport report = new FrameReport();

  public FrameDecoder(AirInterface air, FrameSink sink, Clock clock, Journal journal) {
    FrameFormat format = air.frames();
    this.sink = sink;
    this.clock = clock;
    this.journal = journal;
    groupFrames = format.layout().frames();
    filledBits = format.filledBits();
    decoder = format.code().newDecoder(air.schedule().groupsInFlight());
    reference = format.newEncoder();
    meter = new InnerMeter(air);
    groupSoftBits = new float[groupFrames * filledBits];
    softBits =
        groupSoftBits.length == format.outer().length()
            ? groupSoftBits
            : new float[format.outer().length()];
    decoded = new byte[format.payloadBits()];
    sent = new byte[decoded.length];
  }

  @Override
  public HeardRounds decode(HeardRounds heard) {
    heard.decoder.decode(groupSoftBits);
    for (int place = 0; place < groupFrames; place++) {
      if (softBits.length < groupSoftBits.length) {
        System.arraycopy(groupSoftBits, place * filledBits, softBits, 0, softBits.length);
      }
      decodeFrame(heard, place);
    }
    heard.accepted = !report.rejected;
    return heard;
  }

  private void decodeFrame(HeardRounds heard, int place) {
    long frame = heard.group * groupFrames + place;
    report.clear();
    report.rejected = !decoder.decode(frame, heard.transmission, softBits, decoded);
    report.decodedNanos = clock.nanos();
    report.iterations = decoder.lastIterations();
    long bytesBefore = sink.fileBytes();
    report.bitErrors = sink.accept(frame, decoded, sent);
    report.fileBytes = sink.fileBytes() - bytesBefore;
    if (report.bitErrors != FrameSink.DAMAGED) {
      meter.measure(
          heard.decoder,
          groupSoftBits,
          place,
          reference.encode(frame, heard.transmission, sent),
          report);
    }
    journal.decoded(frame, report);
  }
}
