package backchannel.emulator.coordinator;

import backchannel.experiment.failure.RunFailedException;
import backchannel.transport.control.Inbox;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Bounds the journal entries that wait to be counted. The virtual clock pauses for the count to
 * catch up. The wall clock cannot, so there a count that stays behind ends the run.
 */
final class Backlog {
  private static final long PAUSE_BYTES = 4 << 20;
  private static final long MOST_BYTES = 64 << 20;

  private final Inbox<ControlEvent> inbox;
  private final AtomicLong bytes = new AtomicLong();
  private boolean overflowed;

  Backlog(Inbox<ControlEvent> inbox) {
    this.inbox = inbox;
  }

  /** Passes entries on to the inbox. For the control thread. */
  void post(ByteBuf entries) {
    if (overflowed) {
      return;
    }
    overflowed = bytes.addAndGet(entries.readableBytes()) > MOST_BYTES;
    if (overflowed) {
      inbox.fail(
          new RunFailedException(
              "The channel cannot count frames as fast as they come: its output is blocked, or stream.sample_rate is too high for frames this short."));
    } else {
      inbox.post(new ControlEvent.Journal(ByteBufUtil.getBytes(entries)));
    }
  }

  void taken(ControlEvent.Journal journal) {
    bytes.addAndGet(-journal.entries().length);
  }

  boolean wantsPause() {
    return bytes.get() > PAUSE_BYTES;
  }
}
