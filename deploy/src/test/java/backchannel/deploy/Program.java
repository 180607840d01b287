package backchannel.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.document.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;

/** A process that a {@link Sandbox} started, with all that it has printed. */
final class Program {
  /** Only a hang takes this long, however busy the machine. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final List<String> command;
  private final Path out;
  private final Path err;
  private final Process process;
  private final CompletableFuture<Long> endNanos;

  /** Remembered, because orphans cannot be found once their parent has gone. */
  private final Set<ProcessHandle> descendants = new LinkedHashSet<>();

  Program(ProcessBuilder builder, Path logs) {
    command = builder.command();
    out = Path.of(logs + ".out");
    err = Path.of(logs + ".err");
    try {
      process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    endNanos = process.onExit().thenApply(ended -> System.nanoTime());
  }

  long pid() {
    return process.pid();
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Gives it the whole of its standard input. */
  Program input(String text) throws IOException {
    try (OutputStream input = process.getOutputStream()) {
      input.write(text.getBytes(UTF_8));
    }
    return this;
  }

  String out() {
    return read(out);
  }

  String err() {
    return read(err);
  }

  private static String read(Path log) {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Its standard output, as the one JSON value of {@code --json}. */
  JsonNode json() {
    try {
      return Json.MAPPER.readTree(await().out());
    } catch (IOException e) {
      throw new AssertionError("The output is not JSON: " + this, e);
    }
  }

  /** Waits for it to end. */
  Program await() {
    return until("its end", () -> !isAlive());
  }

  /** Waits for it to end, and asserts its exit code. */
  Program exits(int code) {
    await();
    assertThat(process.exitValue()).as("the exit code of %s", this).isEqualTo(code);
    return this;
  }

  /** Waits for these words on its standard error. */
  Program says(String words) {
    until("the words '" + words + "'", () -> err().contains(words) || endedLongAgo());
    assertThat(err().contains(words)).as("the words '%s' from %s", words, this).isTrue();
    return this;
  }

  /** Standard error passes through a filter, which may trail the process by a moment. */
  private boolean endedLongAgo() {
    return endNanos.isDone() && System.nanoTime() - endNanos.join() > 10_000_000_000L;
  }

  /** Waits for a condition that this program should bring about. */
  Program until(String what, BooleanSupplier condition) {
    try {
      Awaitility.await()
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .pollInterval(Duration.ofMillis(25))
          .atMost(PATIENCE)
          .until(condition::getAsBoolean);
    } catch (ConditionTimeoutException e) {
      throw new AssertionError("Waited in vain for " + what + ": " + this, e);
    }
    return this;
  }

  /** Every process that has been seen below this one, ended or not. */
  List<ProcessHandle> descendants() {
    process.descendants().forEach(descendants::add);
    return List.copyOf(descendants);
  }

  /** Sends it a signal: INT, TERM, KILL, STOP or CONT. */
  Program signal(String name) {
    descendants();
    signal(name, pid());
    return this;
  }

  /** Signals a process, or with a minus sign the group that it leads. */
  static void signal(String name, long pid) {
    try {
      Process kill = new ProcessBuilder("sh", "-c", "kill -s " + name + " -- " + pid).start();
      assertThat(kill.onExit().join().exitValue()).as("kill -s %s %d", name, pid).isZero();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** False for a zombie too, which Java calls alive, and which a container may never reap. */
  static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }

  void kill() {
    List<ProcessHandle> below = descendants();
    process.destroyForcibly();
    below.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }

  @Override
  public String toString() {
    return String.join(" ", command) + "\n--- out\n" + out() + "--- err\n" + err();
  }
}
