package backchannel.experiment.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.coding.BadInputException;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Chooses where results go, and writes them so that no earlier result is ever spoiled. */
public final class ResultFolder {
  /** Any of these shows that a folder holds results. */
  private static final List<String> MARKS =
      List.of(
          "result.json",
          "timeline.csv",
          "forward-in.sigmf-data",
          "forward-out.sigmf-data",
          "feedback-in.sigmf-data",
          "feedback-out.sigmf-data",
          "sweep.json",
          "points.csv",
          "bench.json",
          "report.html");

  private ResultFolder() {}

  /** Makes the folder given with {@code --out}, or else a new one under results/. */
  public static Path create(@Nullable Path out, String command) {
    try {
      if (out == null) {
        return createUnique(command);
      }
      for (String mark : MARKS) {
        if (Files.exists(out.resolve(mark))) {
          throw new BadInputException(
              "The folder "
                  + out
                  + " already holds results ("
                  + mark
                  + "); choose another with --out.");
        }
      }
      if (!Files.isDirectory(out)) {
        Files.createDirectories(out);
      }
      if (!Files.isWritable(out)) {
        throw new BadInputException("The folder " + out + " cannot be written.");
      }
      return out;
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot make the folder "
              + (out == null ? "results" : out)
              + ": "
              + Failures.reason(e)
              + ".",
          e);
    }
  }

  private static Path createUnique(String command) throws IOException {
    Path parent = Path.of("results");
    if (!Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
    String name =
        LocalDateTime.now(ZoneId.systemDefault())
                .format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-"))
            + command;
    for (int attempt = 1; ; attempt++) {
      try {
        return Files.createDirectory(parent.resolve(attempt == 1 ? name : name + "-" + attempt));
      } catch (FileAlreadyExistsException takenByAnotherRun) {
        // The next number may be free.
      }
    }
  }

  /** Writes the file whole, or leaves what was there. */
  public static void write(Path file, String text) {
    Path partial = file.resolveSibling("." + UUID.randomUUID() + ".partial");
    try {
      try (FileChannel channel =
          FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(UTF_8));
        while (bytes.hasRemaining()) {
          channel.write(bytes);
        }
        channel.force(false);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      partial.toFile().delete();
      throw new RunFailedException("Cannot write " + file + ": " + Failures.reason(e) + ".", e);
    }
  }
}
