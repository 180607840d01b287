package backchannel.lab.dashboard;

import backchannel.experiment.LinkSetting;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** The browsers that have been let in. It belongs to the server's thread, except where marked. */
final class Viewers {
  static final int MOST_VIEWERS = 16;

  /** A page asks for more several times a second, unless it is hidden, stalled or gone. */
  private static final long IDLE_NANOS = 1_000_000_000;

  private final PageState state;
  private final boolean tunes;
  private final AtomicReference<@Nullable LinkSetting> requested = new AtomicReference<>();

  /** The one that has gone longest without asking comes first. */
  private final List<Viewer> viewers = new ArrayList<>();

  private volatile long askedNanos = System.nanoTime() - IDLE_NANOS;

  Viewers(PageState state, boolean tunes) {
    this.state = state;
    this.tunes = tunes;
  }

  /** Whether a page is being looked at. For any thread. */
  boolean watching() {
    return System.nanoTime() - askedNanos < IDLE_NANOS;
  }

  /** For any thread. */
  @Nullable LinkSetting takeRequest() {
    return requested.getAndSet(null);
  }

  /** Notes a request, in place of any that waits, and tells whether requests are allowed. */
  boolean request(LinkSetting setting) {
    if (tunes) {
      requested.set(setting);
    }
    return tunes;
  }

  /** Makes room if it must, so that forgotten pages never lock a new one out. */
  void admit(Viewer viewer) {
    if (viewers.size() == MOST_VIEWERS) {
      viewers.remove(0).dismiss("Too many pages are open. Reload this one to watch again.");
    }
    viewers.add(viewer);
  }

  void asked(Viewer viewer) {
    if (viewers.remove(viewer)) {
      viewers.add(viewer);
      askedNanos = System.nanoTime();
    }
  }

  void left(Viewer viewer) {
    viewers.remove(viewer);
  }

  void update() {
    List.copyOf(viewers).forEach(viewer -> viewer.update(state));
  }

  /** Gives every page the last picture, whether it has asked or not. */
  void sendFinalUpdate() {
    List.copyOf(viewers).forEach(viewer -> viewer.sendFinalUpdate(state));
  }
}
