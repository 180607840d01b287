package backchannel.receiver;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.ChunkFormat;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.payload.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.security.MessageDigest;
import java.util.UUID;

/** Gathers a file under a temporary name, and gives it its own only when it is whole. */
public final class FileTarget implements PayloadSink {
  private final Path given;
  private final Path path;
  private final Path partial;
  private final FileChannel file;
  private final PipeSink fromPipe;

  /**
   * Makes the temporary file beside the target.
   *
   * @throws BadInputException if the target cannot be written
   */
  public FileTarget(Path target) {
    given = target;
    try {
      if (Files.exists(target) && !Files.isRegularFile(target)) {
        throw new BadInputException(
            "Cannot receive into "
                + target
                + ": it is not an ordinary file. For a stream, redirect --receive -.");
      }
      if (Files.exists(target) && !Files.isWritable(target)) {
        throw new AccessDeniedException(target.toString());
      }
      path = real(target);
      partial =
          path.resolveSibling(
              prefix(ProcessHandle.current().pid()) + UUID.randomUUID() + ".partial");
      file =
          FileChannel.open(
              partial,
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      if (Files.exists(path)
          && Files.getFileAttributeView(path, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(path));
      }
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot receive into " + target + ": " + Failures.reason(e) + ".", e);
    }
    fromPipe = new PipeSink(file, target.toString(), this::commit);
  }

  private static Path real(Path target) throws IOException {
    return Files.exists(target) ? target.toRealPath() : target.toAbsolutePath();
  }

  private static String prefix(long pid) {
    return ".backchannel-" + pid + "-";
  }

  /** Removes the temporary file of a receiver that was killed before it could. */
  public static void removeLeftovers(Path target, long pid) throws IOException {
    try (DirectoryStream<Path> leftovers =
        Files.newDirectoryStream(real(target).resolveSibling(""), prefix(pid) + "*.partial")) {
      for (Path leftover : leftovers) {
        Files.deleteIfExists(leftover);
      }
    }
  }

  @Override
  public Payload payload() {
    return Payload.file(0);
  }

  @Override
  public FrameSink over(PayloadContext context, Payload payload) {
    return payload.kind() == Payload.Kind.PIPE
        ? fromPipe.over(context, payload)
        : new Transfer(context.frames().chunks(payload.bytes()));
  }

  /** Takes a file that a receiver on another machine has gathered. */
  public void fill(InputStream in) throws IOException {
    in.transferTo(Channels.newOutputStream(file));
  }

  /** Puts the file in place if it has the original's digest. */
  public void commit(String sha256) {
    try {
      MessageDigest digest = Sha256.start();
      ByteBuffer block = ByteBuffer.allocate(1 << 16);
      file.position(0);
      while (file.read(block.clear()) >= 0) {
        digest.update(block.flip());
      }
      if (!Sha256.finish(digest).equals(sha256)) {
        throw new RunFailedException(
            "The file that arrived does not have the SHA-256 of the one sent, so "
                + given
                + " was not written.");
      }
      file.force(false);
      file.close();
      Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  private RunFailedException unwritable(IOException e) {
    return new RunFailedException("Cannot write " + given + ": " + Failures.reason(e) + ".", e);
  }

  /** Removes whatever was not committed. */
  @Override
  public void close() throws IOException {
    fromPipe.close();
    file.close();
    Files.deleteIfExists(partial);
  }

  private final class Transfer extends ChunkReceiver {
    private final ChunkFormat format;

    Transfer(ChunkFormat format) {
      super(format);
      this.format = format;
    }

    @Override
    int keep(long frame, long chunk, ByteBuffer content) {
      int length = content.remaining();
      try {
        for (long at = format.position(chunk); content.hasRemaining(); ) {
          at += file.write(content, at);
        }
      } catch (IOException e) {
        throw unwritable(e);
      }
      return length;
    }

    @Override
    public void commit(String sha256) {
      FileTarget.this.commit(sha256);
    }
  }
}
