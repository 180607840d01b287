package backchannel.receiver;

import backchannel.coding.modulation.ModulatedCode;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.Payload;
import backchannel.experiment.result.Role;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.schedule.PerGroup;
import backchannel.phy.slot.Port;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.slot.Written;
import backchannel.transport.control.Message;
import backchannel.transport.end.End;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The receiver on a live link: the echo on the data loop, and the decoders beside it. */
public final class ReceiverEnd implements End {
  private final PayloadSink own;
  private @Nullable LinkDesign link;

  public ReceiverEnd(PayloadSink own) {
    this.own = own;
  }

  @Override
  public Role role() {
    return Role.RECEIVER;
  }

  @Override
  public Payload payload() {
    return own.payload();
  }

  @Override
  public Work prepare(Setup setup) {
    link = link == null ? LinkDesign.of(setup.experiment()) : link.with(setup.experiment());
    PayloadSink sink = setup.payload().bitsKnown() ? PayloadSink.TEST_BITS : own;
    PayloadContext context =
        new PayloadContext(
            link.air(), setup.experiment().stream(), setup.clock(), setup.journal().traffic());
    return new Reception(setup, link, sink.over(context, setup.payload()));
  }

  @Override
  public void close() throws IOException {
    own.close();
  }

  private static final class Reception implements Work {
    private final LinkDesign link;
    private final Port port;
    private final FrameSink sink;
    private final PerGroup<InnerDecoding> codes;

    private final DecoderPool decoders;

    /** Null for a scheme on blocks of bits, which has no constellation. */
    private final @Nullable ConstellationTap tap;

    private final Receiver receiver;
    private final SlotSink demodulator;

    Reception(Setup setup, LinkDesign link, FrameSink sink) {
      this.link = link;
      this.sink = sink;
      port = setup.port();
      AirInterface air = link.air();
      codes = new PerGroup<>(InnerDecoding.of(link));
      decoders =
          new DecoderPool(
              air,
              Runtime.getRuntime().availableProcessors(),
              new FrameDelivery(air, sink, setup.clock(), setup.journal()),
              new DecoderPool.Caller(port::flush, setup.wake(), setup.onFailure()));
      receiver =
          new Receiver(
              air,
              codes,
              setup.journal(),
              decoders,
              air.newPowerWatch(LinkDirection.FEEDBACK),
              air.feedbackSender(port.headersOut(), port.output()));
      tap =
          air.inner() instanceof ModulatedCode
              ? new ConstellationTap(air.layout(), codes, air.schedule().rounds(), receiver)
              : null;
      demodulator = air.forwardListener(port.headersIn(), tap == null ? receiver : tap);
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
      InnerDecoding code = InnerDecoding.of(link.tuned(tuned));
      return firstGroup -> codes.change(firstGroup, code);
    }

    @Override
    public void constellation(Consumer<Message.Constellation> answer) {
      if (tap != null) {
        tap.ask(answer);
      }
    }

    @Override
    public long work() {
      receiver.release();
      port.flush();
      receiver.pace(port);
      decoders.wake();
      port.reading(port.writable());
      return IDLE;
    }

    @Override
    public void close() {
      decoders.close();
      if (tap != null) {
        tap.close();
      }
    }

    @Override
    public Written written() {
      return sink.written();
    }

    @Override
    public void commit(String digest) {
      sink.commit(digest);
    }
  }
}
