package backchannel.lab.launch;

import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs in three processes that are started once, and again only after a run that went wrong. */
public final class RestartingLink implements LiveRuns, AutoCloseable {
  private final Supplier<MultiProcessLink> start;
  private volatile @Nullable MultiProcessLink roles;
  private volatile boolean stopRequested;

  public RestartingLink(Supplier<MultiProcessLink> start) {
    this.start = start;
  }

  @Override
  public Outcome run(LinkDesign link, RunObserver observer) {
    MultiProcessLink current = Objects.requireNonNullElseGet(roles, start);
    roles = current;
    if (stopRequested) {
      current.requestStop();
    }
    boolean completed = false;
    try {
      Outcome outcome = current.run(link, observer);
      completed = outcome.result().status() == Result.Status.COMPLETED;
      return outcome;
    } finally {
      if (!completed && !stopRequested) {
        roles = null;
        current.closeForRestart();
      }
    }
  }

  @Override
  public void requestStop() {
    stopRequested = true;
    MultiProcessLink current = roles;
    if (current != null) {
      current.requestStop();
    }
  }

  @Override
  public void close() {
    MultiProcessLink current = roles;
    if (current != null) {
      current.close();
    }
  }
}
