package backchannel.receiver;

import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.RunFailedException;
import backchannel.link.SlotSink;
import backchannel.link.control.Message;
import backchannel.link.end.End;
import backchannel.link.payload.FrameSink;
import backchannel.link.payload.TestBits;
import backchannel.link.tuning.LinkHistory;
import backchannel.link.wire.SamplePort;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The receiver on a live link: the echo on the data loop, and the decoder beside it. */
public final class ReceiverEnd implements End {
  private final @Nullable FileTarget file;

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
  public Work prepare(Setting setting) {
    Link link = setting.link();
    Long fileBytes = setting.fileBytes();
    FrameSink sink =
        file == null || fileBytes == null
            ? new TestBits(link.experiment().seed())
            : file.over(link, fileBytes);
    DecoderThread decoder =
        new DecoderThread(
            link,
            new FrameDecoder(link, sink, setting.clock(), setting.journal()),
            setting.onFailure());
    return new Echo(
        new Receiver(link, setting.journal(), decoder, setting.port().output()),
        decoder,
        setting.port());
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private final class Echo implements Work {
    private final Receiver receiver;
    private final DecoderThread decoder;
    private final SamplePort port;
    private final Pictures pictures;

    Echo(Receiver receiver, DecoderThread decoder, SamplePort port) {
      this.receiver = receiver;
      this.decoder = decoder;
      this.port = port;
      pictures = new Pictures(receiver);
    }

    @Override
    public SlotSink input() {
      return receiver.forward();
    }

    @Override
    public LinkHistory links() {
      return receiver.links();
    }

    @Override
    public void picture(Consumer<Message.Constellation> answer) {
      pictures.take(answer);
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
      pictures.close();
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
