package backchannel.lab.local;

import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.coordinator.Sounding;
import backchannel.emulator.coordinator.count.Diagnosis;
import backchannel.emulator.coordinator.count.EndClocks;
import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.emulator.coordinator.count.Results;
import backchannel.experiment.Experiment;
import backchannel.experiment.Payload;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Build;
import backchannel.experiment.result.Machine;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.slot.Clock;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import backchannel.transport.control.Message;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** {@code run --in-process}: an in-process link with the whole result, and files too. */
public final class InProcessRun {

  private static final long WARM_UP_WINDOW_NANOS = 250_000_000;
  private static final int MAX_WARM_UP_WINDOWS = 24;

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
    Sounding sounding = new Sounding(link, 0);
    FrameCounter counter = InProcessLink.count(sounding.link(), () -> false);
    Result result =
        Results.of(
            sounding.link(),
            counter.tally(),
            Result.Status.COMPLETED,
            Build.startingNow(),
            Map.of());
    return sounding.designed(counter, result);
  }

  /**
   * Carries test bits until they go faster than in real time. Datagrams do not wait for cold code,
   * which is some 200 times slower.
   */
  private void warmUp() {
    observer.note("Warming up.");
    LinkDesign endless = link.with(link.experiment().withStop(Experiment.Stop.NEVER));
    double wantedGroups = WARM_UP_WINDOW_NANOS / link.air().schedule().groupNanos();
    long groups = 0;
    for (int window = 0;
        window < MAX_WARM_UP_WINDOWS && groups < wantedGroups && !cancelled.getAsBoolean();
        window++) {
      long endNanos = System.nanoTime() + WARM_UP_WINDOW_NANOS;
      groups = InProcessLink.count(endless, () -> System.nanoTime() - endNanos > 0).groupsCounted();
    }
  }

  public Outcome carry(PayloadSource from, PayloadSink to) {
    Map<String, Result.Process> here = Machine.inEveryRole(Machine.thisProcess());
    Payload payload = from.payload().into(to.payload());
    Measurement measurement = new Measurement(link, payload, EndClocks.SHARED, here, observer);
    if (payload.kind().endless()) {
      warmUp();
    }
    // The first report is slow, and must neither hold up a payload nor count in the throughput.
    var unused = measurement.report();
    PayloadContext context =
        new PayloadContext(
            link.air(), link.experiment().stream(), Clock.SYSTEM, measurement.counter().traffic());
    FrameSource source = from.as(payload).over(context);
    FrameSink sink = to.over(context, payload);
    ChannelEmulator channel = measurement.openChannel(recordInto, Clock.SYSTEM, () -> {});
    InProcessLink loop =
        new InProcessLink(
            link, source, sink, measurement.counter(), channel::stages, channel::headers);
    Consumer<Message.Acknowledgements> transmitter =
        told -> source.acknowledge(told.frames(), told.failed());
    from.payload().readyNote(to.payload()).ifPresent(observer::note);
    try {
      while (!measurement.done()) {
        if (cancelled.getAsBoolean()) {
          source.stop();
          return measurement.finish(measurement.statusOnSignal(), null);
        }
        loop.step();
        measurement.delivery().acknowledge(transmitter);
        source.written(sink.written());
        measurement.delivery().written(sink.written());
        measurement.reportIfDue();
      }
      source.stop();
      measurement
          .delivery()
          .conclude(
              () -> {
                String digest = source.digest();
                sink.commit(digest);
                return digest;
              });
      return measurement.finish(Result.Status.COMPLETED, null);
    } catch (RunFailedException e) {
      RunFailedException explained = Diagnosis.explain(e, link, measurement.counter().receptions());
      return measurement.finish(Result.Status.FAILED, Failures.explain(explained));
    } catch (RuntimeException e) {
      return measurement.finish(Result.Status.FAILED, Failures.explain(e));
    }
  }
}
