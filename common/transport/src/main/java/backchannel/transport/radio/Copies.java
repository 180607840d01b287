package backchannel.transport.radio;

import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotSink;
import backchannel.transport.wire.SamplePort;

/** Sends the channel what passes the radios, for its recording, while the network keeps up. */
final class Copies {
  private static final long PATIENCE_NANOS = 2_000_000_000;

  private final SamplePort wire;
  private final Clock clock;
  private long writableNanos;
  private volatile boolean abandoned;

  Copies(SamplePort wire, Clock clock) {
    this.wire = wire;
    this.clock = clock;
    writableNanos = clock.nanos();
  }

  /** What takes the copies for that stream of the wire. */
  SlotSink to(SlotSink stream) {
    return new SlotSink() {
      @Override
      public void slot(long index, float[] samples) {
        if (keepsUp()) {
          stream.slot(index, samples);
        }
      }

      @Override
      public void lost(long index) {
        if (keepsUp()) {
          stream.lost(index);
        }
      }
    };
  }

  private boolean keepsUp() {
    long now = clock.nanos();
    writableNanos = wire.writable() ? now : writableNanos;
    if (now - writableNanos > PATIENCE_NANOS) {
      abandoned = true;
    }
    return !abandoned;
  }

  boolean abandoned() {
    return abandoned;
  }
}
