package backchannel.transmitter;

import backchannel.phy.payload.ChunkFormat;
import backchannel.phy.payload.ChunkWindow;
import backchannel.phy.payload.FrameSource;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;

/**
 * Puts numbered chunks in frames, and sends again those of the frames that failed. It belongs to
 * the transmitter's thread.
 */
abstract class ChunkSender implements FrameSource {
  private final ChunkFormat format;
  private final ChunkWindow arrived = new ChunkWindow();
  private final Queue<Long> unjudged = new ArrayDeque<>();
  private final Queue<Long> again = new ArrayDeque<>();
  private long framesJudged;
  private long failuresInARow;
  private long nextNew;

  ChunkSender(ChunkFormat format) {
    this.format = format;
  }

  /** Whether that chunk, the first that has never been sent, can go now. */
  abstract boolean hasNew(long chunk);

  /** Leaves a chunk in the format's content. */
  abstract void load(long chunk, boolean isNew);

  /** The oldest chunk that is not known to have arrived. */
  final long firstInDoubt() {
    return arrived.firstMissing();
  }

  /** How many of the latest frames failed. */
  final long failuresInARow() {
    return failuresInARow;
  }

  /** Whether every chunk that was sent is known to have arrived. */
  final boolean allArrived() {
    return arrived.firstMissing() == nextNew;
  }

  /** Whether a chunk waits for its first sending, or for another after a failure. */
  final boolean hasWaiting() {
    return hasFailed() || mayAdvance();
  }

  private boolean hasFailed() {
    while (!again.isEmpty() && arrived.has(again.element())) {
      again.remove();
    }
    return !again.isEmpty();
  }

  private boolean mayAdvance() {
    return !arrived.beyond(nextNew) && hasNew(nextNew);
  }

  @Override
  public final void fill(long frame, byte[] info) {
    long chunk = choose();
    load(chunk, chunk == nextNew);
    nextNew = Math.max(nextNew, chunk + 1);
    format.seal(frame, chunk, info);
    unjudged.add(chunk);
  }

  private long choose() {
    if (hasFailed()) {
      return again.remove();
    }
    // A timetable cannot pause, nor can a group that has begun: they repeat the oldest in doubt.
    return mayAdvance() ? nextNew : Math.min(arrived.firstMissing(), Math.max(0, nextNew - 1));
  }

  @Override
  public final void acknowledge(long frames, List<Long> failed) {
    Iterator<Long> failures = failed.iterator();
    long failure = failures.hasNext() ? failures.next() : -1;
    for (; framesJudged < frames; framesJudged++) {
      long chunk = unjudged.remove();
      if (framesJudged == failure) {
        again.add(chunk);
        failuresInARow++;
        failure = failures.hasNext() ? failures.next() : -1;
      } else {
        arrived.add(chunk);
        failuresInARow = 0;
      }
    }
  }
}
