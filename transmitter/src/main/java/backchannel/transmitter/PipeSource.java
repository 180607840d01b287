package backchannel.transmitter;

import backchannel.experiment.Payload;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.payload.PipeFormat;
import backchannel.phy.slot.Written;
import java.nio.channels.ReadableByteChannel;

/** Feeds a stream of any length into frames as it comes. Nothing is read until the run begins. */
public final class PipeSource implements PayloadSource {
  /**
   * After so many failures in a row, a chunk is repeated without waiting to hear of each try. A
   * short stream would otherwise take minutes to find that the channel is hopeless.
   */
  private static final int PATIENT_FAILURES = 16;

  private final ReadAhead input;

  /** {@code name} is for messages. The channel stays its owner's to close. */
  public PipeSource(ReadableByteChannel channel, String name) {
    input = new ReadAhead(channel, name);
  }

  @Override
  public Payload payload() {
    return Payload.PIPE;
  }

  @Override
  public FrameSource over(PayloadContext context) {
    input.start();
    return new Transfer(context.frames().pipe());
  }

  @Override
  public void close() {
    input.close();
  }

  /** Keeps each chunk until it has arrived, since the input cannot be read again. */
  private final class Transfer extends ChunkSender {
    private final PipeFormat format;
    private final byte[] window;
    private long chunksWritten;
    private boolean ended;

    Transfer(PipeFormat format) {
      super(format.chunks());
      this.format = format;
      window = format.newWindow();
    }

    @Override
    public boolean ready() {
      return hasWaiting() || (failuresInARow() >= PATIENT_FAILURES && !allArrived());
    }

    @Override
    boolean hasNew(long chunk) {
      return !ended
          && input.ready()
          && chunk < Math.min(firstInDoubt(), chunksWritten) + format.windowChunks();
    }

    @Override
    void load(long chunk, boolean isNew) {
      if (isNew) {
        int length = input.take(window, format.place(chunk), format.capacity());
        ended = input.exhausted();
        format.finish(window, chunk, length, ended);
      }
      format.chunks().content(chunk).put(window, format.place(chunk), format.chunkBytes());
    }

    @Override
    public void written(Written written) {
      chunksWritten = written.chunks();
    }

    @Override
    public String digest() {
      return input.sha256();
    }
  }
}
