package backchannel.receiver;

import backchannel.coding.modulation.ModulatedCode;
import backchannel.experiment.Experiment;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Role;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.schedule.PerGroup;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.control.Message;
import backchannel.transport.end.End;
import backchannel.transport.wire.SamplePort;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The receiver on a live link: the echo on the data loop, and the decoder beside it. */
public final class ReceiverEnd implements End {
  private final @Nullable FileTarget file;
  private @Nullable LinkDesign link;

  /** Receives into that file, or checks test bits if it is null. */
  public ReceiverEnd(@Nullable Path receive) {
    file = receive == null ? null : new FileTarget(receive);
  }

  @Override
  public Role role() {
    return Role.RECEIVER;
  }

  @Override
  public boolean hasFile() {
    return file != null;
  }

  @Override
  public Work prepare(Setup setup) {
    link = link == null ? LinkDesign.of(setup.experiment()) : link.with(setup.experiment());
    FrameFormat frames = link.air().frames();
    Long fileBytes = setup.fileBytes();
    return new Reception(
        setup,
        link,
        file == null || fileBytes == null ? frames.testBits() : file.over(frames, fileBytes));
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private final class Reception implements Work {
    private final LinkDesign link;
    private final SamplePort port;
    private final PerGroup<InnerDecoding> codes;

    /** Null under HARQ, whose verdict waits for the decoder anyway. */
    private final @Nullable DecoderThread decoderThread;

    /** Null for a scheme on blocks of bits, which has no constellation. */
    private final @Nullable ConstellationTap tap;

    private final SlotSink demodulator;

    Reception(Setup setup, LinkDesign link, FrameSink sink) {
      this.link = link;
      port = setup.port();
      AirInterface air = link.air();
      InnerDecoding inner = InnerDecoding.of(link);
      codes = new PerGroup<>(inner);
      FrameDecoder decoder = new FrameDecoder(air, sink, setup.clock(), setup.journal());
      decoderThread =
          air.verdict() != null ? null : new DecoderThread(air, inner, decoder, setup.onFailure());
      Receiver receiver =
          new Receiver(
              air,
              codes,
              setup.journal(),
              decoderThread == null ? decoder : decoderThread,
              air.sender(port.headersOut(), port.output()));
      tap =
          air.inner() instanceof ModulatedCode
              ? new ConstellationTap(air.layout(), codes, air.schedule().rounds(), receiver)
              : null;
      demodulator = air.listener(setup.headersIn(), tap == null ? receiver : tap);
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
      port.flush();
      if (decoderThread != null) {
        decoderThread.wake();
      }
      port.reading(port.writable());
      return IDLE;
    }

    @Override
    public void close() {
      if (decoderThread != null) {
        decoderThread.close();
      }
      if (tap != null) {
        tap.close();
      }
    }

    @Override
    public String concludeFile(@Nullable String sha256Sent) {
      if (file == null || sha256Sent == null) {
        throw new RunFailedException("The channel asked about a file, but none is being received.");
      }
      file.commit(sha256Sent);
      return sha256Sent;
    }
  }
}
