package backchannel.lab.dashboard;

import backchannel.emulator.coordinator.monitor.Monitor;
import backchannel.experiment.LinkSetting;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.TimelineRow;
import backchannel.phy.design.LinkDesign;
import backchannel.transport.control.Address;
import backchannel.transport.control.Message;
import backchannel.transport.control.Token;
import backchannel.transport.wire.Hop;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The monitor that browsers watch. It hands all that it hears to the server's own thread. */
public final class Dashboard implements Monitor {
  /** A run shorter than this is over before a browser has opened the page. */
  private static final double BRIEF_SECONDS = 30;

  /** The virtual clock makes rows faster than a plot could show them. */
  private static final long VIRTUAL_ROW_NANOS = 100_000_000;

  private final boolean tunes;
  private final Consumer<String> notes;
  private final PageState state = new PageState();
  private final Viewers viewers;
  private final PageServer server;
  private boolean realtime;
  private long rowNanos = System.nanoTime() - VIRTUAL_ROW_NANOS;

  public Dashboard(Address address, Token token, boolean tunes, Consumer<String> notes) {
    this.tunes = tunes;
    this.notes = notes;
    viewers = new Viewers(state, tunes);
    server = new PageServer(address, token, tunes, viewers);
    notes.accept("The live page is at " + server.url());
  }

  int port() {
    return server.port();
  }

  @Override
  public boolean tunes() {
    return tunes;
  }

  @Override
  public boolean watched() {
    return viewers.watching();
  }

  @Override
  public @Nullable LinkSetting requested() {
    return viewers.takeRequest();
  }

  @Override
  public void planned(LinkDesign link) {
    realtime = link.experiment().stream().realtime();
    server.execute(() -> state.planned(link, tunes));
  }

  @Override
  public void begun(LinkDesign link) {
    // Its noise and its margin may have been measured since.
    planned(link);
    double seconds = (double) link.air().groupLimit() * link.air().schedule().groupNanos() / 1e9;
    if (seconds < BRIEF_SECONDS) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "This run has only %.1f s of samples; to watch for longer, add --set stop.duration=10min.",
              seconds));
    }
  }

  @Override
  public void endChanged(Role end, Result.@Nullable Process process) {
    server.execute(() -> state.endChanged(end, process));
  }

  @Override
  public void tuned(LinkSetting setting, @Nullable String refusal) {
    server.execute(() -> state.tuned(setting, refusal));
  }

  @Override
  public void unlocked(List<String> diagnoses) {
    server.execute(() -> state.unlocked(diagnoses));
  }

  @Override
  public void constellation(Message.Constellation constellation) {
    server.execute(() -> state.constellation(constellation));
  }

  @Override
  public void samples(Hop hop, float[] samples) {
    server.execute(() -> state.samples(hop, samples));
  }

  @Override
  public void progress(Result soFar, double fraction) {
    server.execute(() -> state.progress(soFar, fraction));
  }

  @Override
  public void row(TimelineRow row) {
    if (realtime || System.nanoTime() - rowNanos >= VIRTUAL_ROW_NANOS) {
      rowNanos = System.nanoTime();
      server.execute(() -> state.row(row));
    }
  }

  @Override
  public void finished(Result result) {
    server.execute(() -> state.finished(result));
  }

  @Override
  public void close() {
    server.close();
  }

  /** Refuses an address at which this machine could not serve the page. */
  public static void requireFree(Address address) {
    PageServer.requireFree(address);
  }
}
