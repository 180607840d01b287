package backchannel.lab.live;

import backchannel.coding.catalog.Catalog;
import backchannel.emulator.coordinator.Coordinator;
import backchannel.experiment.Experiment;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Clock;
import backchannel.receiver.PayloadSink;
import backchannel.receiver.ReceiverEnd;
import backchannel.transmitter.PayloadSource;
import backchannel.transmitter.TransmitterEnd;
import backchannel.transport.control.Address;
import backchannel.transport.control.Token;
import backchannel.transport.end.End;
import backchannel.transport.end.EndSession;
import backchannel.transport.end.Endpoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The three roles in this JVM, joined by real sockets on loopback. */
public final class LiveLink implements AutoCloseable {
  static final Token TOKEN = Token.of("a test's secret");

  private final Coordinator coordinator = new Coordinator(TOKEN, Clock.SYSTEM);
  private final List<CompletableFuture<Void>> ends = new ArrayList<>();
  final Address address = new Address("127.0.0.1", coordinator.listen(new Address("127.0.0.1", 0)));
  private Path recordInto;
  private boolean warmUp;

  /** With both ends, carrying test bits. */
  public static LiveLink open() {
    return carrying(null, null);
  }

  static LiveLink carrying(Path send, Path receive) {
    return new LiveLink()
        .join(
            new TransmitterEnd(PayloadSource.open(send == null ? null : new Endpoint.File(send))),
            Clock.SYSTEM)
        .join(
            new ReceiverEnd(PayloadSink.open(receive == null ? null : new Endpoint.File(receive))),
            Clock.SYSTEM);
  }

  LiveLink join(End end, Clock clock) {
    Runnable life =
        () -> {
          try (end;
              EndSession session = new EndSession(end, Catalog.builtIn(), clock)) {
            session.run(address, TOKEN, note -> {});
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    ends.add(
        CompletableFuture.runAsync(life, task -> new Thread(task, end.role().label()).start()));
    return this;
  }

  LiveLink recordingInto(Path folder) {
    recordInto = folder;
    return this;
  }

  /**
   * As the launcher has it. A cold decoder can take longer over its first frames than is allowed.
   */
  LiveLink warmingUp() {
    warmUp = true;
    return this;
  }

  public Result run(String... settings) {
    return run(Experiments.of(settings), new RunObserver() {});
  }

  Result run(Experiment experiment, RunObserver observer) {
    LinkDesign link = LinkDesign.of(experiment);
    Coordinator.Plan plan = new Coordinator.Plan(link, payload -> link, warmUp, recordInto);
    return coordinator.run(plan, observer, true).result();
  }

  void requestStop() {
    coordinator.requestStop();
  }

  @Override
  public void close() {
    coordinator.close();
    ends.forEach(end -> end.exceptionally(toldOfTheFailure -> null).join());
  }
}
