package backchannel.lab.dashboard;

import backchannel.emulator.live.Console;
import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.control.Address;
import backchannel.link.control.Message;
import backchannel.link.control.Token;
import backchannel.link.result.Result;
import backchannel.link.result.TimelineRow;
import backchannel.link.tuning.LinkSetting;
import backchannel.link.wire.Hop;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The console that browsers watch. It hands all that it hears to the server's own thread. */
final class Dashboard implements Console {
  /** A run shorter than this is over before a browser has opened the page. */
  private static final double BRIEF_SECONDS = 30;

  /** The virtual clock makes rows faster than a plot could show them. */
  private static final long VIRTUAL_ROW_NANOS = 100_000_000;

  private final boolean tunes;
  private final Consumer<String> notes;
  private final Scene scene = new Scene();
  private final Audience audience;
  private final PageServer server;
  private boolean realtime;
  private long rowNanos = System.nanoTime() - VIRTUAL_ROW_NANOS;

  Dashboard(Address address, Token token, boolean tunes, Consumer<String> notes) {
    this.tunes = tunes;
    this.notes = notes;
    audience = new Audience(scene, tunes);
    server = new PageServer(address, token, audience);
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
    return audience.watching();
  }

  @Override
  public @Nullable LinkSetting wish() {
    return audience.takeWish();
  }

  @Override
  public void planned(Link link) {
    realtime = link.realtime();
    server.execute(() -> scene.planned(link, tunes));
  }

  @Override
  public void begun(Link link) {
    double groups = (double) link.frameLimit() / link.layout().frames();
    double seconds = groups * link.schedule().rounds() * link.schedule().slotNanos() / 1e9;
    if (seconds < BRIEF_SECONDS) {
      notes.accept(
          String.format(
              Locale.ROOT,
              "This run has only %.1f s of samples; to watch for longer, add --set stop.duration=10min.",
              seconds));
    }
  }

  @Override
  public void seated(Role end, Result.@Nullable Process process) {
    server.execute(() -> scene.seated(end, process));
  }

  @Override
  public void tuned(LinkSetting setting, @Nullable String refusal) {
    server.execute(() -> scene.tuned(setting, refusal));
  }

  @Override
  public void constellation(Message.Constellation constellation) {
    server.execute(() -> scene.constellation(constellation));
  }

  @Override
  public void samples(Hop hop, float[] samples) {
    server.execute(() -> scene.samples(hop, samples));
  }

  @Override
  public void progress(Result soFar, double fraction) {
    server.execute(() -> scene.progress(soFar, fraction));
  }

  @Override
  public void row(TimelineRow row) {
    if (realtime || System.nanoTime() - rowNanos >= VIRTUAL_ROW_NANOS) {
      rowNanos = System.nanoTime();
      server.execute(() -> scene.row(row));
    }
  }

  @Override
  public void finished(Result result) {
    server.execute(() -> scene.finished(result));
  }

  @Override
  public void close() {
    server.close();
  }
}
