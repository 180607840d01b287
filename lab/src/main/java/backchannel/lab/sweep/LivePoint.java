package backchannel.lab.sweep;

import backchannel.emulator.coordinator.count.ErrorEvents;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A point that is one live run, whose whole result is kept. */
final class LivePoint extends PointProgress {
  /** About what it takes to open the medium, measure it and warm up. */
  private static final double START_SECONDS = 5;

  private final int frameBits;
  private final double airSeconds;

  /** The last report of the run, which becomes its result. */
  private @Nullable Result latest;

  private boolean over;
  private @Nullable String failure;

  LivePoint(LinkDesign link) {
    super(link);
    frameBits = link.air().frames().payloadBits();
    Schedule schedule = link.air().schedule();
    airSeconds =
        schedule.sequence().slots() * schedule.slotNanos() / 1e9 / link.air().layout().frames();
  }

  void report(Result soFar) {
    latest = soFar;
  }

  /** Takes the run's result, however it ended. */
  void end(Result result) {
    latest = result;
    over = true;
    if (result.status() == Result.Status.FAILED) {
      fail(Objects.requireNonNullElse(result.error(), "The run failed."));
    } else if (result.status() == Result.Status.COMPLETED && result.frames() == 0) {
      fail(("The run counted no frame. " + String.join(" ", result.warnings())).strip());
    }
  }

  void fail(String error) {
    latest = null;
    failure = error;
  }

  @Override
  boolean started() {
    return knownFrames() > 0;
  }

  @Override
  boolean done() {
    return over && latest != null && latest.status() == Result.Status.COMPLETED;
  }

  @Override
  @Nullable String failure() {
    return failure;
  }

  @Override
  long knownFrames() {
    return latest == null ? 0 : latest.frames();
  }

  @Override
  ErrorEvents knownEvents() {
    if (latest == null) {
      return ErrorEvents.NONE;
    }
    Result.Fades fades = latest.fades();
    return new ErrorEvents(
        fades == null ? latest.frameErrors() : fades.withErrors(),
        Objects.requireNonNullElse(latest.inner().blockErrors(), 0L));
  }

  @Override
  double frameSeconds() {
    Double rate = latest == null ? null : latest.throughput().infoBitsPerS();
    return rate != null && rate > 0 ? frameBits / rate : airSeconds;
  }

  @Override
  double secondsLeft(double errorRate, double secondsPerFrame) {
    return super.secondsLeft(errorRate, secondsPerFrame) + (started() ? 0 : START_SECONDS);
  }

  @Override
  List<String> builds() {
    return latest == null
        ? List.of()
        : latest.processes().values().stream().map(Result.Process::describeBuild).toList();
  }

  @Override
  @Nullable Result result(Result.Status unfinished, Result.Environment environment) {
    return over && started() ? latest : null;
  }
}
