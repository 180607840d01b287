package backchannel.receiver;

import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.DatagramFormat;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.schedule.GroupsSeen;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.TrafficJournal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Predicate;

/**
 * Puts frames back in order, and gives out each datagram of which every fragment has come. It
 * belongs to the decoder's thread.
 */
public final class DatagramAssembler implements FrameSink {
  private enum Fate {
    AWAITED,
    ARRIVED,
    LOST
  }

  private final DatagramFormat format;
  private final Clock clock;
  private final TrafficJournal journal;
  private final Predicate<ByteBuffer> output;
  private final DatagramFormat.Fragments fragments = this::take;
  private final ByteBuffer datagram = ByteBuffer.allocate(DatagramFormat.MAX_DATAGRAM_BYTES);

  // The frames from the next on, each at its number modulo the length.
  private final Fate[] fates;
  private final ByteBuffer[] bodies;

  private long nextFrame;

  /** The datagrams that have ended in that frame so far. */
  private int ended;

  /** Whether the datagram in hand has all its fragments up to here. */
  private boolean intact;

  /** {@code output} is lent each datagram, and tells whether it could pass it on. */
  public DatagramAssembler(PayloadContext context, Predicate<ByteBuffer> output) {
    this.output = output;
    format = context.frames().datagrams();
    clock = context.clock();
    journal = context.journal();
    int groups = GroupsSeen.span(context.air().schedule().groupsInFlight());
    fates = new Fate[groups * context.frames().layout().frames()];
    Arrays.fill(fates, Fate.AWAITED);
    bodies = new ByteBuffer[fates.length];
    Arrays.setAll(bodies, place -> ByteBuffer.allocate(format.bodyBytes()));
  }

  @Override
  public int accept(long frame, byte[] decoded, byte[] sent) {
    if (!format.open(frame, decoded)) {
      return DAMAGED;
    }
    settle(frame, Fate.ARRIVED);
    System.arraycopy(decoded, 0, sent, 0, sent.length);
    return 0;
  }

  @Override
  public void abandon(long frame) {
    settle(frame, Fate.LOST);
  }

  private void settle(long frame, Fate fate) {
    // The transmitter cannot be this far ahead of a frame that it has not finished with.
    while (frame - nextFrame >= fates.length) {
      release();
    }
    if (frame >= nextFrame && fates[place(frame)] != Fate.ARRIVED) {
      fates[place(frame)] = fate;
      if (fate == Fate.ARRIVED) {
        format.copyBody(bodies[place(frame)]);
      }
    }
    while (fates[place(nextFrame)] != Fate.AWAITED) {
      release();
    }
  }

  private void release() {
    int place = place(nextFrame);
    ended = 0;
    if (fates[place] == Fate.ARRIVED) {
      DatagramFormat.split(bodies[place], fragments);
    } else {
      intact = false;
    }
    fates[place] = Fate.AWAITED;
    journal.released(nextFrame++);
  }

  private void take(ByteBuffer content, boolean first, boolean last) {
    if (first) {
      datagram.clear();
    }
    intact = (intact || first) && content.remaining() <= datagram.remaining();
    if (intact) {
      datagram.put(content);
    }
    if (last) {
      if (intact) {
        boolean sent = output.test(datagram.flip());
        journal.assembled(nextFrame, ended, sent, clock.nanos());
      }
      ended++;
      intact = false;
    }
  }

  private int place(long frame) {
    return (int) (frame % fates.length);
  }
}
