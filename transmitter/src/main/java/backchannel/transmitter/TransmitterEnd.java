package backchannel.transmitter;

import backchannel.coding.FeedbackCode;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.Payload;
import backchannel.experiment.result.Role;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.schedule.PerGroup;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.slot.Written;
import backchannel.transport.control.Message;
import backchannel.transport.end.End;
import java.io.IOException;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The transmitter on a live link: it sends each slot when its clock says so. */
public final class TransmitterEnd implements End {
  /** Time to make the first frame before it is due. */
  private static final long LEAD_NANOS = 5_000_000;

  /** Slots shorter than this leave several at a time, since a wake-up costs more than a slot. */
  private static final long BURST_NANOS = 500_000;

  /** The most that is sent before the feedback is read again. */
  private static final int MAX_BURST_SAMPLES = 1 << 15;

  /** And the longest that a slow code may keep the loop from its sockets, beyond one slot. */
  private static final long LONGEST_BURST_NANOS = 2_000_000;

  private final PayloadSource own;
  private @Nullable LinkDesign link;

  public TransmitterEnd(PayloadSource own) {
    this.own = own;
  }

  @Override
  public Role role() {
    return Role.TRANSMITTER;
  }

  @Override
  public Payload payload() {
    return own.payload();
  }

  @Override
  public Work prepare(Setup setup) {
    link = link == null ? LinkDesign.of(setup.experiment()) : link.with(setup.experiment());
    PayloadSource source =
        setup.payload().bitsKnown() ? PayloadSource.TEST_BITS : own.as(setup.payload());
    PayloadContext context =
        new PayloadContext(
            link.air(), setup.experiment().stream(), setup.clock(), setup.journal().traffic());
    return new Pacer(setup, link, source.over(context));
  }

  @Override
  public void close() throws IOException {
    own.close();
  }

  private static final class Pacer implements Work {
    private final Setup setup;
    private final LinkDesign link;
    private final PerGroup<FeedbackCode> codes;
    private final FrameSource source;
    private final Transmitter transmitter;
    private final SlotSink demodulator;

    private final int burst;
    private final int longestBurst;
    private boolean started;

    Pacer(Setup setup, LinkDesign link, FrameSource source) {
      this.setup = setup;
      this.link = link;
      this.source = source;
      AirInterface air = link.air();
      codes = new PerGroup<>(air.inner());
      Experiment.Stream stream = setup.experiment().stream();
      transmitter =
          new Transmitter(
              source,
              air,
              stream,
              setup.port().clock(),
              codes,
              setup.clock(),
              setup.journal(),
              air.newPowerWatch(LinkDirection.FORWARD),
              air.forwardSender(setup.port().headersOut(), setup.port().output()));
      demodulator =
          air.feedbackListener(setup.port().headersIn(), setup.port().headersOut(), transmitter);

      long burstNanos = Math.min(BURST_NANOS, stream.marginNanos() / 8);
      burst = 1 + (int) (burstNanos / air.schedule().slotNanos());
      longestBurst = 1 + MAX_BURST_SAMPLES / air.waveform().slotSamples();
    }

    @Override
    public StreamFormat format() {
      return link.air().format();
    }

    @Override
    public SlotSink input() {
      return demodulator;
    }

    @Override
    public LongUnaryOperator tune(Experiment tuned) {
      FeedbackCode code = link.tuned(tuned).air().inner();
      return firstGroup -> codes.change(firstGroup, code);
    }

    @Override
    public void start() {
      transmitter.start(setup.clock().nanos() + LEAD_NANOS);
      transmitter.prepare();
      started = true;
    }

    @Override
    public long work() {
      if (!started) {
        return IDLE;
      }
      if (nanosUntil(burst) <= 0) {
        long endNanos = setup.clock().nanos() + LONGEST_BURST_NANOS;
        for (int sent = 0;
            sent < longestBurst
                && nanosUntil(1) <= 0
                && (sent == 0 || setup.clock().nanos() - endNanos < 0);
            sent++) {
          transmitter.send();
        }
      }
      setup.port().flush();
      setup.port().paced(true);
      transmitter.prepare();
      return nanosUntil(burst);
    }

    /** The time until that many slots can leave. */
    private long nanosUntil(int slots) {
      return setup.port().writable() ? transmitter.nanosUntil(slots) : IDLE;
    }

    @Override
    public void acknowledge(Message.Acknowledgements told) {
      source.acknowledge(told.frames(), told.failed());
    }

    @Override
    public void stopped() {
      source.stop();
    }

    @Override
    public void follow(Written written) {
      source.written(written);
    }

    @Override
    public String digest() {
      return source.digest();
    }
  }
}
