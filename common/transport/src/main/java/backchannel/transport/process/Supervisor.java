package backchannel.transport.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.TimelineRow;
import backchannel.experiment.store.TimelineCsv;
import backchannel.transport.control.Inbox;
import backchannel.transport.profile.Profiler;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The process that started this one, as a role sees it. When standard input closes, because that
 * process wants a stop or has died, the role stops; and if it cannot, it is halted.
 */
public final class Supervisor implements RunObserver {
  /** The hidden option that puts a role under supervision. */
  public static final String OPTION = "--supervised";

  /** As a line of JSON, this starts a profile of the role, and the next such line ends it. */
  public static final String PROFILE = "profile";

  private static final int FAILED = 1;
  private static final long GRACE_NANOS = 2_500_000_000L;

  private final PrintStream out = System.out;
  private final FileChannel input = new FileInputStream(FileDescriptor.in).getChannel();
  private final Inbox<String> lines = new Inbox<>();
  private final CompletableFuture<Boolean> stop = new CompletableFuture<>();

  private final SupervisorStreams streams = new SupervisorStreams(this::tell);
  private @Nullable Profiler profiler;

  /** A role's whole life. */
  public interface Service {
    void run(Supervisor supervisor) throws IOException;
  }

  private Supervisor() {}

  /** Runs the role, reports how it failed if it does, and returns its exit code. */
  public static int serve(Service service) {
    Supervisor supervisor = new Supervisor();
    // Whatever a plug-in prints must not land in the middle of a report.
    System.setOut(System.err);
    supervisor.onStop(supervisor.lines::requestStop);
    Thread reader = new Thread(supervisor::readUntilClosed, "supervisor");
    reader.setDaemon(true);
    reader.start();
    try (var unused = Signals.onStop(() -> supervisor.stop.complete(true))) {
      service.run(supervisor);
      return 0;
    } catch (Inbox.StopRequest e) {
      return FAILED;
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      supervisor.tell(new RoleReport.Failed(Failures.explain(e), e instanceof BadInputException));
      return FAILED;
    } finally {
      // A JVM that exits waits 0.3 s for a thread that is in a read.
      reader.interrupt();
    }
  }

  private void readUntilClosed() {
    BufferedReader in =
        new BufferedReader(new InputStreamReader(Channels.newInputStream(input), UTF_8));
    try {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (line.equals('"' + PROFILE + '"')) {
          toggleProfile();
        } else if (line.startsWith(PipeReply.PREFIX)) {
          streams.answer(line.substring(PipeReply.PREFIX.length()));
        } else {
          lines.post(line);
        }
      }
    } catch (IOException closed) {
      // However the input ends, the supervisor is gone.
    }
    stop.complete(true);
    var unused = Thread.interrupted();
    for (long end = System.nanoTime() + GRACE_NANOS; end - System.nanoTime() > 0; ) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
    Runtime.getRuntime().halt(FAILED);
  }

  private void toggleProfile() throws IOException {
    Profiler running = profiler;
    profiler = running == null ? new Profiler() : null;
    tell(new RoleReport.Profile(running == null ? Profiler.Profile.NONE : running.finish()));
  }

  /** Calls {@code action} when the supervisor or a signal asks for a stop, or has already. */
  public void onStop(Runnable action) {
    var unused = stop.thenRun(action);
  }

  /** Its own standard input and output, of which a role may use one. */
  public StandardStreams streams() {
    return streams;
  }

  public RoleConfig config() throws IOException {
    return Json.MAPPER.readValue(lines.take(), RoleConfig.class);
  }

  /** The next experiment for a channel to run, or JSON's null when there are no more. */
  public JsonNode nextExperiment() throws IOException {
    return Json.MAPPER.readTree(lines.take());
  }

  public void tell(RoleReport report) {
    out.println(RoleReport.PREFIX + Json.compact(report));
  }

  @Override
  public void joined() {
    tell(new RoleReport.Joined());
  }

  @Override
  public void note(String sentence) {
    tell(new RoleReport.Note(sentence));
  }

  @Override
  public void progress(Result soFar, double fraction) {
    tell(new RoleReport.SoFar(soFar, fraction));
  }

  @Override
  public void row(TimelineRow row) {
    tell(new RoleReport.Row(TimelineCsv.line(row)));
  }
}
