package backchannel.lab.local;

import backchannel.emulator.Rig;
import backchannel.link.Clock;
import backchannel.link.Failures;
import backchannel.link.Link;
import backchannel.link.measure.EndClocks;
import backchannel.link.measure.FileProgress;
import backchannel.link.measure.Measurement;
import backchannel.link.payload.FrameSink;
import backchannel.link.payload.FrameSource;
import backchannel.link.payload.TestBits;
import backchannel.link.result.Machine;
import backchannel.link.result.Outcome;
import backchannel.link.result.Result;
import backchannel.link.result.RunObserver;
import backchannel.receiver.FileTarget;
import backchannel.transmitter.FileSource;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** {@code run --in-process}: an in-process link with the whole result, and files too. */
public final class InProcessRun {
  private static final long REPORT_NANOS = 250_000_000;

  private final Link link;
  private final RunObserver observer;
  private final BooleanSupplier cancelled;
  private final @Nullable Path recordInto;

  public InProcessRun(Link link, RunObserver observer, BooleanSupplier cancelled) {
    this(link, observer, cancelled, null);
  }

  /** With SigMF recordings in {@code recordInto}, unless it is null. */
  public InProcessRun(
      Link link, RunObserver observer, BooleanSupplier cancelled, @Nullable Path recordInto) {
    this.recordInto = recordInto;
    this.link = link.with(link.experiment().inProcess());
    this.observer = observer;
    this.cancelled = cancelled;
  }

  public Outcome carryTestBits() {
    Measurement measurement =
        new Measurement(link, null, EndClocks.SHARED, Machine.allRolesHere(), observer);
    TestBits bits = new TestBits(link.experiment().seed());
    return run(measurement, join(bits, bits, measurement)::step, () -> {});
  }

  public Outcome carry(FileSource source, FileTarget target) {
    Measurement measurement =
        new Measurement(link, source.bytes(), EndClocks.SHARED, Machine.allRolesHere(), observer);
    FileProgress progress = Objects.requireNonNull(measurement.file());
    FileSource.Transfer transfer = source.over(link);
    InProcessLink loop = join(transfer, target.over(link, source.bytes()), measurement);
    return run(
        measurement,
        () -> {
          loop.step();
          transfer.judge(progress.takeVerdicts());
        },
        () -> {
          progress.requireWhole();
          String sha256 = transfer.sha256();
          target.commit(sha256);
          progress.verified(sha256);
        });
  }

  private InProcessLink join(FrameSource source, FrameSink sink, Measurement measurement) {
    Rig rig = new Rig(link, measurement, recordInto, Clock.SYSTEM, () -> {});
    return new InProcessLink(link, source, sink, measurement.ledger(), rig::forward, rig::feedback);
  }

  private Outcome run(Measurement measurement, Runnable step, Runnable conclude) {
    try {
      for (long reported = System.nanoTime(); !measurement.ledger().done(); ) {
        if (cancelled.getAsBoolean()) {
          return measurement.finish(Result.Status.INTERRUPTED, null);
        }
        step.run();
        if (System.nanoTime() - reported > REPORT_NANOS) {
          measurement.report();
          reported = System.nanoTime();
        }
      }
      conclude.run();
      return measurement.finish(Result.Status.COMPLETED, null);
    } catch (RuntimeException e) {
      return measurement.finish(Result.Status.FAILED, Failures.explain(e));
    }
  }
}
