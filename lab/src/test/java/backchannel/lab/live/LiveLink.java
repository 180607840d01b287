package backchannel.lab.live;

import backchannel.coding.catalog.Catalog;
import backchannel.emulator.session.Conductor;
import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.control.Address;
import backchannel.link.control.Token;
import backchannel.link.end.End;
import backchannel.link.end.EndSession;
import backchannel.link.experiment.Experiment;
import backchannel.link.experiment.Experiments;
import backchannel.link.result.Result;
import backchannel.link.result.RunObserver;
import backchannel.receiver.ReceiverEnd;
import backchannel.transmitter.TransmitterEnd;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The three roles in this JVM, joined by real sockets on loopback. */
public final class LiveLink implements AutoCloseable {
  static final Token TOKEN = Token.of("a test's secret");

  private final Conductor conductor = new Conductor(TOKEN, Clock.SYSTEM);
  private final List<CompletableFuture<Void>> ends = new ArrayList<>();
  final Address address = new Address("127.0.0.1", conductor.listen(new Address("127.0.0.1", 0)));

  /** With both ends, carrying test bits. */
  public static LiveLink open() {
    return carrying(null, null);
  }

  static LiveLink carrying(Path send, Path receive) {
    return new LiveLink()
        .join(new TransmitterEnd(send), Clock.SYSTEM)
        .join(new ReceiverEnd(receive), Clock.SYSTEM);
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

  public Result run(String... settings) {
    return run(Experiments.of(settings), new RunObserver() {});
  }

  Result run(Experiment experiment, RunObserver observer) {
    Link link = Link.of(experiment);
    return conductor.conduct(new Conductor.Plan(link, link, false), observer, true).result();
  }

  void requestStop() {
    conductor.requestStop();
  }

  @Override
  public void close() {
    conductor.close();
    ends.forEach(end -> end.exceptionally(toldOfTheFailure -> null).join());
  }
}
