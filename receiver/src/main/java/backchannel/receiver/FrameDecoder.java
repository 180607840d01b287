package backchannel.receiver;

import backchannel.coding.modulation.Modem;
import backchannel.coding.signal.SampleKernels;
import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameEncoder;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.harq.HarqCode;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;

/**
 * Demaps and decodes the frames of a group, then measures them against what was sent. Nothing of
 * what was sent is looked up until a frame is decoded. As an {@link EstimateSink} it does all that
 * at once, on the caller's thread.
 */
public final class FrameDecoder implements EstimateSink {
  private static final float[] NOTHING = {};

  private final int groupFrames;
  private final FrameSink sink;
  private final Clock clock;
  private final Journal journal;
  private final Modem modem;
  private final HarqCode.Decoder decoder;
  private final FrameEncoder reference;
  private final Estimates room;
  private final float[] frameValues;
  private final float[] demapped;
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
    modem = format.modulation().newModem();
    decoder = format.code().newDecoder(air.schedule().groupsInFlight());
    reference = format.newEncoder();
    room = new Estimates(format.layout().values());
    frameValues = new float[format.layout().frameValues()];
    demapped = new float[format.symbolBits()];
    softBits =
        demapped.length == format.outer().length() ? demapped : new float[format.outer().length()];
    decoded = new byte[format.payloadBits()];
    sent = new byte[decoded.length];
  }

  @Override
  public Estimates claim() {
    return room;
  }

  @Override
  public void publish(Estimates estimates) {
    double variance = Math.max(estimates.variance, 1 / SlotLayout.GREATEST_SNR);
    for (int place = 0; place < groupFrames; place++) {
      float[] values = estimates.values;
      if (groupFrames > 1) {
        System.arraycopy(values, place * frameValues.length, frameValues, 0, frameValues.length);
        values = frameValues;
      }
      decode(estimates.group * groupFrames + place, estimates.transmission, values, variance);
    }
    estimates.accepted = !report.rejected;
  }

  private void decode(long frame, int transmission, float[] values, double variance) {
    modem.demap(values, variance, demapped);
    if (softBits.length < demapped.length) {
      System.arraycopy(demapped, 0, softBits, 0, softBits.length);
    }
    report.rejected = !decoder.decode(frame, transmission, softBits, decoded);
    report.decodedNanos = clock.nanos();
    report.iterations = decoder.lastIterations();
    long bytesBefore = sink.fileBytes();
    report.bitErrors = sink.accept(frame, decoded, sent);
    report.fileBytes = sink.fileBytes() - bytesBefore;
    // With nothing heard there is no estimate, and its zeros would measure as 0 dB.
    if (report.bitErrors != FrameSink.DAMAGED && variance < Double.POSITIVE_INFINITY) {
      compare(values, variance, reference.encode(frame, transmission, sent));
    } else {
      compare(NOTHING, 0, NOTHING);
    }
    journal.decoded(frame, report);
  }

  private void compare(float[] estimates, double variance, float[] truth) {
    SampleKernels kernels = SampleKernels.INSTANCE;
    report.signal = kernels.energy(truth);
    report.distortion = kernels.distance(truth, estimates);
    report.statedDistortion = variance * estimates.length;
    report.correlation = (report.signal + kernels.energy(estimates) - report.distortion) / 2;
  }
}
