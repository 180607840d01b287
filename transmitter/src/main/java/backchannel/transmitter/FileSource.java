package backchannel.transmitter;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.ChunkFormat;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.payload.Sha256;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;

/** Feeds a file into frames. */
public final class FileSource implements PayloadSource {
  private final Path path;
  private final FileChannel file;
  private final long bytes;
  private final PipeSource asPipe;

  /**
   * Opens the file.
   *
   * @throws BadInputException if it cannot be read
   */
  public FileSource(Path path) {
    this.path = path;
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException(
          "Cannot send "
              + path
              + ": it is not an ordinary file. For a stream, pipe it into --send -.");
    }
    try {
      file = FileChannel.open(path);
      bytes = file.size();
    } catch (IOException e) {
      throw new BadInputException("Cannot send " + path + ": " + Failures.reason(e) + ".", e);
    }
    asPipe = new PipeSource(file, path.toString());
  }

  @Override
  public Payload payload() {
    return Payload.file(bytes);
  }

  @Override
  public FrameSource over(PayloadContext context) {
    return new Transfer(context.frames().chunks(bytes));
  }

  @Override
  public PayloadSource as(Payload carried) {
    return carried.kind() == Payload.Kind.PIPE ? asPipe : this;
  }

  @Override
  public void close() throws IOException {
    asPipe.close();
    file.close();
  }

  /** One sending of the file. */
  private final class Transfer extends ChunkSender {
    private final ChunkFormat format;
    private final MessageDigest digest = Sha256.start();

    private Transfer(ChunkFormat format) {
      super(format);
      this.format = format;
    }

    @Override
    boolean hasNew(long chunk) {
      return chunk < format.chunks();
    }

    @Override
    void load(long chunk, boolean isNew) {
      read(chunk);
      if (isNew) {
        digest.update(format.content(chunk));
      }
    }

    private void read(long chunk) {
      ByteBuffer content = format.content(chunk);
      try {
        for (long at = format.position(chunk); content.hasRemaining(); ) {
          int count = file.read(content, at);
          if (count < 0) {
            throw changed();
          }
          at += count;
        }
      } catch (IOException e) {
        throw unreadable(e);
      }
    }

    /** The SHA-256 of the file. */
    @Override
    public String digest() {
      try {
        // Reading, not the size, since a file of the kernel's has content and a size of 0.
        if (file.read(ByteBuffer.allocate(1), bytes) > 0) {
          throw changed();
        }
      } catch (IOException e) {
        throw unreadable(e);
      }
      return Sha256.finish(digest);
    }

    private RunFailedException changed() {
      return new RunFailedException("The file " + path + " changed size while it was being sent.");
    }

    private RunFailedException unreadable(IOException e) {
      return new RunFailedException("Cannot read " + path + ": " + Failures.reason(e) + ".", e);
    }
  }
}
