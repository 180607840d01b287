package backchannel.lab.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Role;
import backchannel.transport.process.RoleReport;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** One supervised role: its process, the lines it is told, and the lines it reports. */
final class RoleProcess {
  /** What a role's process does. */
  sealed interface Event {
    Role role();
  }

  record Reported(Role role, RoleReport report) implements Event {}

  /** A line that is no report: from a plug-in, the JVM or ssh. */
  record Printed(Role role, String line) implements Event {}

  /** Comes after all that it wrote. */
  record Exited(Role role, int code) implements Event {}

  private static final Pattern JVM_NOTICES =
      Pattern.compile("WARNING: Using incubator|(NOTE: )?Picked up ");

  private final Role role;
  private final Process process;
  private final Consumer<Event> events;

  /** A role that has frozen stops reading, and must not take its supervisor with it. */
  private final ExecutorService writer = worker("stdin");

  RoleProcess(Role role, List<String> command, Consumer<Event> events) {
    this.role = role;
    this.events = events;
    try {
      process = new ProcessBuilder(command).start();
    } catch (IOException e) {
      throw new RunFailedException(
          "Cannot start the " + role.label() + ": " + Failures.reason(e) + ".", e);
    }
    Thread errors = daemon("stderr", () -> read(process.getErrorStream()));
    errors.start();
    daemon("stdout", () -> follow(errors)).start();
  }

  /** One thread, which drops what it is given after it was shut down. */
  static ExecutorService worker(String name) {
    return new ThreadPoolExecutor(
        1,
        1,
        0,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        task -> daemon(name, task),
        new ThreadPoolExecutor.DiscardPolicy());
  }

  private static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  private void follow(Thread errors) {
    read(process.getInputStream());
    try {
      errors.join(200);
      events.accept(new Exited(role, process.waitFor()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void read(InputStream stream) {
    try (BufferedReader lines = new BufferedReader(new InputStreamReader(stream, UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        // A login script may have left a line unfinished.
        int report = line.indexOf(RoleReport.PREFIX);
        if (report >= 0) {
          String json = line.substring(report + RoleReport.PREFIX.length());
          events.accept(new Reported(role, RoleReport.MAPPER.readValue(json, RoleReport.class)));
        } else if (!JVM_NOTICES.matcher(line).lookingAt()) {
          events.accept(new Printed(role, Failures.printable(line)));
        }
      }
    } catch (IOException cutShort) {
      // The process has died in the middle of a line, and its exit is the news.
    }
  }

  /** Writes the value as a line of JSON. */
  void tell(Object value) {
    tell("", value);
  }

  void tell(String prefix, Object value) {
    byte[] line = (prefix + Json.compact(value) + "\n").getBytes(UTF_8);
    onInput(
        input -> {
          input.write(line);
          input.flush();
        });
  }

  /** Closes its input, which asks it to stop. */
  void closeInput() {
    onInput(OutputStream::close);
  }

  private interface InputAction {
    void apply(OutputStream input) throws IOException;
  }

  private void onInput(InputAction action) {
    writer.execute(
        () -> {
          try {
            action.apply(process.getOutputStream());
          } catch (IOException gone) {
            // Its exit is the news.
          }
        });
  }

  /** Waits for it to end until the deadline, on {@link System#nanoTime}, and then kills it. */
  void reap(long deadlineNanos) {
    try {
      if (!process.waitFor(deadlineNanos - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        process.toHandle().destroyForcibly();
        process.waitFor(1, TimeUnit.SECONDS);
      }
    } catch (InterruptedException e) {
      process.toHandle().destroyForcibly();
      Thread.currentThread().interrupt();
    }
    writer.shutdown();
  }
}
