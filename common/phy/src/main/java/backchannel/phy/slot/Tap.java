package backchannel.phy.slot;

import org.jspecify.annotations.Nullable;

/** Passes slots on, and copies a stretch of them whenever another thread has asked for one. */
public final class Tap implements SlotSink {
  private static final int SAMPLES = 4096;

  private final Turn turn;
  private final SlotSink out;
  private final float[] stretch = new float[2 * SAMPLES];
  private int filled;

  /** Whose turn it is: while this is set, only the real-time thread touches the stretch. */
  private volatile boolean filling;

  public Tap(SlotSink out) {
    this(Turn.ALWAYS, out);
  }

  /** It copies only the slots of that turn. */
  public Tap(Turn turn, SlotSink out) {
    this.turn = turn;
    this.out = out;
  }

  /** The stretch that was last asked for, if it is whole. The next one starts now. */
  public float @Nullable [] take() {
    if (filling) {
      return null;
    }
    float[] whole = filled == stretch.length ? stretch.clone() : null;
    filled = 0;
    filling = true;
    return whole;
  }

  @Override
  public void slot(long index, float[] samples) {
    if (turn.onAir(index)) {
      add(samples, 0, samples.length / 2);
    }
    out.slot(index, samples);
  }

  /** Takes the samples from one up to another, and does not pass them on. */
  public void add(float[] samples, int from, int to) {
    if (filling) {
      int values = Math.min(2 * (to - from), stretch.length - filled);
      System.arraycopy(samples, 2 * from, stretch, filled, values);
      filled += values;
      filling = filled < stretch.length;
    }
  }

  @Override
  public void lost(long index) {
    out.lost(index);
  }
}
