package backchannel.lab.local;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.coordinator.Sounding;
import backchannel.emulator.coordinator.count.EndClocks;
import backchannel.emulator.coordinator.count.FileProgress;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.emulator.coordinator.count.Results;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.payload.TestBits;
import backchannel.phy.slot.Clock;
import backchannel.receiver.FileTarget;
import backchannel.transmitter.FileSource;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** {@code run --in-process}: an in-process link with the whole result, and files too. */
public final class InProcessRun {

  private final LinkDesign link;
  private final RunObserver observer;
  private final BooleanSupplier cancelled;
  private final @Nullable Path recordInto;

  /** With SigMF recordings in {@code recordInto}, unless it is null. */
  public InProcessRun(
      LinkDesign link, RunObserver observer, BooleanSupplier cancelled, @Nullable Path recordInto) {
    this.recordInto = recordInto;
    this.link = designed(link.with(link.experiment().inProcess()));
    this.observer = observer;
    this.cancelled = cancelled;
  }

  /** The same link, after the {@link Sounding} that its design may be waiting for. */
  public static LinkDesign designed(LinkDesign link) {
    if (!link.experiment().inner().design().awaitsMeasurement()) {
      return link;
    }
    Sounding sounding = new Sounding(link);
    Tally tally = InProcessLink.run(sounding.link(), () -> false);
    Result result =
        Results.of(sounding.link(), tally, Result.Status.COMPLETED, Build.startingNow(), Map.of());
    return sounding.designed(tally, result);
  }

  public Outcome carryTestBits() {
    Measurement measurement = measurement(null);
    TestBits bits = link.air().frames().testBits();
    return run(measurement, join(bits, bits, measurement)::step, () -> {});
  }

  public Outcome carry(FileSource source, FileTarget target) {
    Measurement measurement = measurement(source.bytes());
    FileProgress progress = Objects.requireNonNull(measurement.file());
    FileSource.Transfer transfer = source.over(link.air().frames());
    InProcessLink loop =
        join(transfer, target.over(link.air().frames(), source.bytes()), measurement);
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

  private Measurement measurement(@Nullable Long fileBytes) {
    Map<String, Result.Process> here = Machine.inEveryRole(Machine.thisProcess());
    return new Measurement(link, fileBytes, EndClocks.SHARED, here, observer);
  }

  private InProcessLink join(FrameSource source, FrameSink sink, Measurement measurement) {
    ChannelEmulator channel = measurement.openChannel(recordInto, Clock.SYSTEM, () -> {});
    return new InProcessLink(
        link, source, sink, measurement.counter(), channel::stages, channel::headers);
  }

  private Outcome run(Measurement measurement, Runnable step, Runnable conclude) {
    try {
      while (!measurement.counter().done()) {
        if (cancelled.getAsBoolean()) {
          return measurement.finish(Result.Status.INTERRUPTED, null);
        }
        step.run();
        measurement.reportIfDue();
      }
      conclude.run();
      return measurement.finish(Result.Status.COMPLETED, null);
    } catch (RuntimeException e) {
      return measurement.finish(Result.Status.FAILED, Failures.explain(e));
    }
  }
}
