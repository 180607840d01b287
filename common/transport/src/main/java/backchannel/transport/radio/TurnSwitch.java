package backchannel.transport.radio;

import backchannel.coding.signal.Resampler;
import backchannel.experiment.LinkDirection;
import backchannel.phy.slot.AirTime;
import backchannel.phy.slot.Turn;
import java.util.Arrays;

/** The duplexer of an end that takes turns. Its radio sends and hears on one clock. */
final class TurnSwitch implements Duplexer {
  /** More than can be queued and unread at once, at the longest lead and the shortest cycle. */
  private static final int MAX_BURSTS = 1 << 14;

  private final Turn own;
  private final Turn far;
  private final int slotSamples;

  /** How far a burst reaches beyond its slots, once it is resampled. */
  private final int edge;

  /** The silence between two bursts. */
  private final double guard;

  // The device times of the bursts that the reader has not passed yet, each at its number.
  private final long[] starts = new long[MAX_BURSTS];
  private final long[] ends = new long[MAX_BURSTS];
  private long bursts;
  private long passed;

  private volatile double phase = Double.NaN;

  /** The end sends in the direction {@code out}. */
  TurnSwitch(AirTime air, LinkDirection out, LinkDirection in, int slotSamples) {
    this.slotSamples = slotSamples;
    own = air.turn(out, out);
    far = air.turn(in, out);
    edge = air.edgeSamples() + Resampler.REACH;
    guard = Math.max(1, (own.cycle() - own.slots() - far.slots()) / 2.0) * slotSamples - 2 * edge;
  }

  @Override
  public double tolerance() {
    return guard / 4;
  }

  @Override
  public double cycleSamples() {
    return (double) own.cycle() * slotSamples;
  }

  @Override
  public boolean switches() {
    return true;
  }

  @Override
  public double untilTurn(double time) {
    return until(own, edge, time);
  }

  @Override
  public double leftOfTurn(double time) {
    return left(own, edge, time);
  }

  @Override
  public double share() {
    return own.share();
  }

  @Override
  public double untilFarTurn(long time) {
    double known = phase;
    return Double.isNaN(known) ? 0 : until(far, 0, (double) time + known);
  }

  @Override
  public double leftOfFarTurn(long time) {
    double known = phase;
    return Double.isNaN(known) ? Double.POSITIVE_INFINITY : left(far, 0, (double) time + known);
  }

  @Override
  public double farShare() {
    return Double.isNaN(phase) ? far.share() : 1;
  }

  private double until(Turn turn, int reach, double time) {
    if (turn.slots() == 0) {
      return Double.POSITIVE_INFINITY;
    }
    return left(turn, reach, time) > 0 ? 0 : cycleSamples() - place(turn, reach, time);
  }

  private double left(Turn turn, int reach, double time) {
    return turn.slots() == turn.cycle()
        ? Double.POSITIVE_INFINITY
        : (double) turn.slots() * slotSamples + 2 * reach - place(turn, reach, time);
  }

  private double place(Turn turn, int reach, double time) {
    double since = time + reach - (double) turn.first() * slotSamples;
    return since - Math.floor(since / cycleSamples()) * cycleSamples();
  }

  @Override
  public void timed(double newPhase) {
    phase = newPhase;
  }

  @Override
  public synchronized void sending(long time, int count) {
    if (bursts == passed || ends[index(bursts - 1)] != time) {
      starts[index(bursts++)] = time;
      passed = Math.max(passed, bursts - MAX_BURSTS);
    }
    ends[index(bursts - 1)] = time + count;
  }

  /** A radio's filters delay what it hears of itself, so half of the next guard goes too. */
  @Override
  public synchronized void blank(float[] samples, int count, long time) {
    long tail = (long) (guard / 2);
    while (passed < bursts && ends[index(passed)] + tail <= time) {
      passed++;
    }
    for (long burst = passed; burst < bursts; burst++) {
      long from = Math.max(0, starts[index(burst)] - Resampler.REACH - time);
      if (from >= count) {
        return;
      }
      long to = Math.min(count, ends[index(burst)] + tail - time);
      Arrays.fill(samples, 2 * (int) from, 2 * (int) to, 0);
    }
  }

  private static int index(long burst) {
    return (int) (burst % MAX_BURSTS);
  }
}
