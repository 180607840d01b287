package backchannel.transport.radio;

import backchannel.coding.signal.Resampler;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Direction;
import backchannel.experiment.result.SentSignal;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotClock;
import backchannel.phy.slot.SlotSink;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a radio sending without a break: silence at first, and then the slots that it is given.
 * Either the radio's clock says when each slot is due, or the slots come at another clock's pace
 * and are resampled to the radio's. The data loop gives the slots, and another thread calls {@link
 * #step}. Lengths are in samples.
 */
final class Playout implements SlotSink, SlotClock {
  private static final int MAX_CHUNK = 2048;
  private static final long POLL_NANOS = 1_000_000;

  /**
   * Of the lead: with less than this queued a slot is too late, and with half of it so is silence.
   */
  private static final double DEADLINE = 0.25;

  private static final double EPISODE_SECONDS = 0.1;
  private static final double FIRST_WINDOW_SECONDS = 0.1;
  private static final double WINDOW_SECONDS = 0.25;

  /** The most that is held beyond the longest lead, for slots that bunch up behind a stall. */
  private static final int MAX_SPARE = 1 << 21;

  /**
   * How a stream reaches the radio.
   *
   * @param follows whether another clock paces the slots
   * @param burstSamples how much later than the earliest a slot may come, with nothing wrong
   */
  record Plan(
      Direction keys, double sampleRate, int slotSamples, boolean follows, int burstSamples) {}

  private final RadioOutput device;
  private final Plan plan;
  private final Clock clock;

  private final SampleRing ring;
  private final PaceServo servo;
  private final float amplitude;
  private final float[] chunk;
  private final Lead lead;
  private final Episodes underflows;
  private final Episodes lateBursts;

  /** Null until the first step. */
  private volatile @Nullable DeviceQueue active;

  /** The stream's time less the device's, or NaN while nothing is to be sent. */
  private double phase = Double.NaN;

  /** What comes before this time of the stream is sent as silence. */
  private long audibleFrom;

  /** The device's time at the end of the latest chunk. */
  private long filledUntil;

  private long observedEnd;
  private final LongAdder clippedSamples = new LongAdder();
  private volatile long givenSamples;
  private long flushUntil = Long.MAX_VALUE;
  private volatile boolean done;

  Playout(RadioOutput device, Plan plan, Clock clock) {
    this.device = device;
    this.plan = plan;
    this.clock = clock;
    amplitude = (float) Math.sqrt(Decibels.fromDb(plan.keys().levelDb()));
    chunk = new float[2 * Math.min(MAX_CHUNK, device.bufferSamples())];

    double bursts = (double) plan.slotSamples() + plan.burstSamples() + device.bufferSamples();
    long episodeNanos = nanos(samples(EPISODE_SECONDS) + bursts);
    lead =
        new Lead(
            Objects.requireNonNull(plan.keys().radios()).leadNanos(),
            plan.sampleRate(),
            episodeNanos);
    ring =
        new SampleRing(
            (int) (lead.maxSamples() + delay() + 3 * bursts + Math.min(MAX_SPARE, samples(0.5))));
    double period = (double) plan.slotSamples() + plan.burstSamples();
    servo =
        new PaceServo(
            Math.max(samples(FIRST_WINDOW_SECONDS), 1.5 * period),
            Math.max(samples(WINDOW_SECONDS), 3 * period),
            plan.sampleRate());
    underflows = new Episodes(episodeNanos);
    lateBursts = new Episodes(episodeNanos);
  }

  private DeviceQueue queue() {
    return Objects.requireNonNull(active);
  }

  private double samples(double seconds) {
    return seconds * plan.sampleRate();
  }

  private long nanos(double samples) {
    return (long) (1e9 * samples / plan.sampleRate());
  }

  private double delay() {
    return samples(plan.keys().delayNanos() / 1e9);
  }

  /** Whether slots can be given. */
  boolean ready() {
    return active != null && queue().known();
  }

  /** How far ahead of the air a slot's first sample is given, or the earliest slot's last. */
  private double ahead() {
    double safe =
        lead.samples()
            + device.bufferSamples()
            + (plan.follows() ? plan.slotSamples() + plan.burstSamples() : 0);
    return delay()
        + Math.max(
            safe,
            queue().timed() ? 0 : queue().capacity() + DEADLINE * lead.samples() + tolerance());
  }

  private double tolerance() {
    return plan.follows()
        ? lead.samples() / 2 + (plan.burstSamples() + device.bufferSamples()) / 4.0
        : 0;
  }

  @Override
  public synchronized long dueNanos(long slot) {
    if (Double.isNaN(phase) && flushUntil == Long.MAX_VALUE) {
      // Silence is queued up to about that time, and the first slot takes a while to make.
      phase = -Math.rint(queue().played(clock.nanos()) + ahead() + lead.samples() + chunk.length);
    }
    return queue().nanosOf((double) (slot * plan.slotSamples()) - phase - ahead());
  }

  @Override
  public synchronized long graceNanos() {
    return nanos((lead.samples() + device.bufferSamples()) / 2);
  }

  @Override
  public synchronized void slot(long index, float[] samples) {
    ring.add(samples);
    givenSamples = ring.end();
  }

  @Override
  public void lost(long index) {
    throw new IllegalStateException("A waveform with pilots fills every slot");
  }

  /** Learns whether the slots so far have come at the pace that is to be followed. */
  synchronized void paced(boolean steady) {
    if (!steady) {
      servo.interrupt();
    } else if (plan.follows() && ring.end() > observedEnd && flushUntil == Long.MAX_VALUE) {
      double played = queue().played(clock.nanos());
      double to = servo.observe(played, (double) ring.end() - played, phase + ahead(), tolerance());
      if (!Double.isNaN(to)) {
        jumpTo(to - ahead());
      }
    }
    observedEnd = ring.end();
  }

  /** Whether the slots that are given now will be sent. */
  synchronized boolean sending() {
    return !Double.isNaN(phase);
  }

  /** No sample is sent twice, and no slot without its beginning. */
  private void jumpTo(double next) {
    muteUntil((double) filledUntil + (phase > next ? phase : next));
    phase = next;
  }

  /** Writes a chunk, if one is due, and gives the time until the next step is; −1 at the end. */
  long step() {
    if (active == null) {
      device.activate();
      active =
          new DeviceQueue(
              device,
              plan.sampleRate(),
              plan.slotSamples() + plan.burstSamples(),
              clock,
              () -> done);
    }
    queue().ask();
    RadioOutput.Event event = device.poll();
    int count = fill(event);
    queue().write(chunk, count);
    return done ? -1 : count > 0 || event != RadioOutput.Event.NONE ? 0 : POLL_NANOS;
  }

  private synchronized int fill(RadioOutput.Event event) {
    int count = makeChunk(event);
    filledUntil = queue().written() + count;
    return count;
  }

  private int makeChunk(RadioOutput.Event event) {
    long now = clock.nanos();
    double played = queue().played(now);
    if (queue().timed()) {
      keepTime(event, played, now);
    } else if (queue().known()) {
      checkQueue(event, played, now);
    }
    double queued = (double) queue().written() - played;
    double time = (double) queue().written() + phase;
    if (Double.isNaN(time)) {
      if (played >= (double) flushUntil) {
        abort();
      }
      return queue().timed() && queued > lead.samples() ? 0 : silence(chunk.length);
    }
    muteUntil((double) ring.start());
    double ratio = servo.ratio();
    long readable = ring.readable(time, ratio);
    if (queue().timed()
        && time >= (double) audibleFrom
        && readable < 1
        && queued < DEADLINE * lead.samples()) {
      muteUntil(time + Resampler.REACH + 2);
      trouble(lateBursts, now);
      time = (double) queue().written() + phase;
    }
    int count =
        time < (double) audibleFrom
            ? silence(Math.ceil(((double) audibleFrom - time) / ratio))
            : read(time, ratio, readable);
    phase += count * (ratio - 1);
    return count;
  }

  private void muteUntil(double time) {
    audibleFrom =
        Math.max(audibleFrom, (long) Math.ceil(time / plan.slotSamples()) * plan.slotSamples());
  }

  /** What has missed its time is dropped, so the far end finds the rest where it expects it. */
  private void keepTime(RadioOutput.Event event, double played, long now) {
    boolean missed = (double) queue().written() < played + DEADLINE * lead.samples() / 2;
    if (!missed && event == RadioOutput.Event.NONE) {
      return;
    }
    trouble(event == RadioOutput.Event.UNDERFLOW ? underflows : lateBursts, now);
    // After an underflow, what is queued may be playing late.
    queue()
        .skipTo(
            (long) (Math.max((double) queue().written(), played) + 2 * DEADLINE * lead.samples()));
    if (!Double.isNaN(phase)) {
      muteUntil((double) queue().written() + phase);
    }
  }

  /** Some drivers report no underflow, but a queue that is a whole buffer short has had one. */
  private void checkQueue(RadioOutput.Event event, double played, long now) {
    boolean dry = (double) queue().written() < played - device.bufferSamples();
    if (dry || event == RadioOutput.Event.UNDERFLOW) {
      trouble(underflows, now);
    }
    if (dry) {
      queue().ranDry(now);
    }
  }

  private void trouble(Episodes kind, long now) {
    if (Double.isNaN(phase)) {
      return;
    }
    kind.add(now);
    double before = ahead();
    lead.missed(now);
    if (plan.follows() && ahead() > before) {
      jumpTo(phase - (ahead() - before));
    }
  }

  private int silence(double wanted) {
    int count = (int) Math.max(0, Math.min(chunk.length / 2.0, wanted));
    Arrays.fill(chunk, 0, 2 * count, 0);
    return count;
  }

  /** Nothing leaves beyond full scale, where some converters wrap round. */
  private int read(double time, double ratio, long readable) {
    int count = (int) Math.max(0, Math.min(chunk.length / 2, readable));
    ring.read(time, ratio, count, chunk);
    for (int i = 0; i < 2 * count; i += 2) {
      float re = amplitude * chunk[i];
      float im = amplitude * chunk[i + 1];
      if (!(Math.abs(re) <= 1 && Math.abs(im) <= 1)) {
        clippedSamples.increment();
        re = limited(re);
        im = limited(im);
      }
      chunk[i] = re;
      chunk[i + 1] = im;
    }
    return count;
  }

  private static float limited(float value) {
    return Float.isNaN(value) ? 0 : Math.max(-1, Math.min(1, value));
  }

  /** Sends silence from now on, until that has pushed all else out of the device. */
  synchronized void flush() {
    phase = Double.NaN;
    flushUntil = filledUntil + 2L * device.bufferSamples();
  }

  /** Makes {@link #step} end soon. */
  void abort() {
    done = true;
  }

  /** It takes no lock, since an ordinary thread that held one would hold up the radio's. */
  RadioReport.Sent report(SentSignal signal) {
    return new RadioReport.Sent(
        underflows.count(),
        lateBursts.count(),
        givenSamples,
        clippedSamples.sum(),
        nanos(lead.samples()),
        signal);
  }
}
