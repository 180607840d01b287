package backchannel.receiver;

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
    private final DecoderThread decoder;
    private final ConstellationTap tap;
    private final SlotSink demodulator;

    Reception(Setup setup, LinkDesign link, FrameSink sink) {
      this.link = link;
      port = setup.port();
      AirInterface air = link.air();
      codes = new PerGroup<>(InnerDecoding.of(link));
      decoder =
          new DecoderThread(
              air.layout(),
              air.schedule(),
              new FrameDecoder(air.frames(), sink, setup.clock(), setup.journal()),
              setup.onFailure());
      Receiver receiver =
          new Receiver(
              air.layout(),
              codes,
              air.schedule(),
              setup.journal(),
              decoder,
              air.waveform().newModulator(port.output()));
      tap = new ConstellationTap(air.layout(), codes, air.schedule(), receiver);
      demodulator = air.waveform().newDemodulator(tap);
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
      InnerDecoding code = InnerDecoding.of(link.with(tuned));
      return firstGroup -> codes.change(firstGroup, code);
    }

    @Override
    public void constellation(Consumer<Message.Constellation> answer) {
      tap.ask(answer);
    }

    @Override
    public long work() {
      port.flush();
      decoder.wake();
      port.reading(port.writable());
      return IDLE;
    }

    @Override
    public void close() {
      decoder.close();
      tap.close();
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
