package backchannel.transmitter;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.ChunkFormat;
import backchannel.phy.payload.ChunkWindow;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.payload.Sha256;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;

/** Feeds a file into frames, and sends again the chunks of the frames that failed. */
public final class FileSource implements PayloadSource {
  private final Path path;
  private final FileChannel file;
  private final long bytes;

  /**
   * Opens the file.
   *
   * @throws BadInputException if it cannot be read
   */
  public FileSource(Path path) {
    this.path = path;
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException("Cannot send " + path + ": it is not an ordinary file.");
    }
    try {
      file = FileChannel.open(path);
      bytes = file.size();
    } catch (IOException e) {
      throw new BadInputException("Cannot send " + path + ": " + Failures.reason(e) + ".", e);
    }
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
  public void close() throws IOException {
    file.close();
  }

  /** One sending of the file. It belongs to the transmitter's thread. */
  private final class Transfer implements FrameSource {
    private final ChunkFormat format;
    private final ChunkWindow arrived = new ChunkWindow();
    private final Queue<Long> unjudged = new ArrayDeque<>();
    private final Queue<Long> again = new ArrayDeque<>();
    private final MessageDigest digest = Sha256.start();
    private long framesJudged;
    private long nextNew;

    private Transfer(ChunkFormat format) {
      this.format = format;
    }

    @Override
    public void fill(long frame, byte[] info) {
      long chunk = choose();
      read(chunk);
      if (chunk == nextNew) {
        digest.update(format.content(nextNew++));
      }
      format.seal(frame, chunk, info);
      unjudged.add(chunk);
    }

    private long choose() {
      while (!again.isEmpty()) {
        long chunk = again.remove();
        if (!arrived.has(chunk)) {
          return chunk;
        }
      }
      boolean more = nextNew < format.chunks() && !arrived.beyond(nextNew);
      // The stream cannot always pause for acknowledgements, so it repeats the oldest chunk in
      // doubt.
      return more ? nextNew : Math.min(arrived.firstMissing(), format.chunks() - 1);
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

    @Override
    public void acknowledge(long frames, List<Long> failed) {
      Iterator<Long> failures = failed.iterator();
      long failure = failures.hasNext() ? failures.next() : -1;
      for (; framesJudged < frames; framesJudged++) {
        long chunk = unjudged.remove();
        if (framesJudged == failure) {
          again.add(chunk);
          failure = failures.hasNext() ? failures.next() : -1;
        } else {
          arrived.add(chunk);
        }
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
