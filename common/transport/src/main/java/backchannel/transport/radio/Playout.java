package backchannel.transport.radio;

import backchannel.coding.signal.Resampler;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Direction;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.SentSignal;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotClock;
import backchannel.phy.slot.SlotSink;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a radio sending: silence at first, and then the slots that it is given. In half duplex it
 * sends a burst in each turn, and silence is the lack of one. Either the radio's clock says when
 * each slot is due, or the slots come at another clock's pace and are resampled to the radio's. The
 * data loop gives the slots, and another thread calls {@link #step}. Lengths are in samples.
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

  /** With no word of the other clock for this long, or so many cycles, turns can have strayed. */
  private static final double HOLDOVER_SECONDS = 1;

  private static final int HOLDOVER_CYCLES = 4;

  /** What says when a slot goes on the air. */
  enum Timing {
    /** The radio's clock leads. */
    OWN,
    /** A slot leaves a steady time after it comes, by {@link #paced}. */
    ARRIVALS,
    /** It leaves at the time that {@link #place} gives it. */
    TIMESTAMPS
  }

  /**
   * How a stream reaches the radio.
   *
   * @param burstSamples how much later than the earliest a slot may come, with nothing wrong
   * @param advanceSamples how long before its timestamp a slot may come
   */
  record Plan(
      Direction keys,
      double sampleRate,
      int slotSamples,
      Timing timing,
      int burstSamples,
      long advanceSamples) {
    boolean byArrivals() {
      return timing == Timing.ARRIVALS;
    }
  }

  private final RadioOutput device;
  private final Plan plan;
  private final Duplexer duplexer;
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

  /** The device's time for which the phase holds: that, or the end of a pause that follows. */
  private long phaseTime;

  private long observedEnd;

  /** The device's time at which the stream falls silent, unless it is given its place again. */
  private double heldUntil = Double.POSITIVE_INFINITY;

  private final LongAdder clippedSamples = new LongAdder();
  private volatile long givenSamples;
  private long flushUntil = Long.MAX_VALUE;
  private volatile boolean done;

  Playout(RadioOutput device, Plan plan, Duplexer duplexer, Clock clock) {
    this.duplexer = duplexer;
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
            plan.timing() != Timing.TIMESTAMPS,
            plan.sampleRate(),
            episodeNanos);
    ring =
        new SampleRing(
            (int)
                (Math.max((double) plan.advanceSamples(), lead.maxSamples() + delay())
                    + 3 * bursts
                    + Math.min(MAX_SPARE, samples(0.5))));
    double period = (double) plan.slotSamples() + plan.burstSamples();
    servo =
        plan.timing() == Timing.TIMESTAMPS
            ? PaceServo.byTimestamps(
                samples(FIRST_WINDOW_SECONDS), duplexer.cycleSamples(), plan.sampleRate())
            : PaceServo.byArrivals(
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
            + (plan.byArrivals() ? plan.slotSamples() + plan.burstSamples() : 0);
    return delay()
        + Math.max(
            safe,
            queue().timed() ? 0 : queue().capacity() + DEADLINE * lead.samples() + tolerance());
  }

  private double tolerance() {
    return plan.byArrivals()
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
    } else if (plan.byArrivals() && ring.end() > observedEnd && flushUntil == Long.MAX_VALUE) {
      double played = queue().played(clock.nanos());
      double to = servo.observe(played, (double) ring.end() - played, phase + ahead(), tolerance());
      if (!Double.isNaN(to)) {
        jumpTo(to - ahead());
      }
    }
    observedEnd = ring.end();
  }

  /** Learns that a time of the stream belongs at a time of the device. */
  synchronized void place(double streamTime, double deviceTime) {
    if (flushUntil != Long.MAX_VALUE) {
      return;
    }
    heldUntil =
        deviceTime + Math.max(samples(HOLDOVER_SECONDS), HOLDOVER_CYCLES * duplexer.cycleSamples());
    double since = (double) phaseTime - deviceTime;
    double to =
        servo.steer(
            deviceTime,
            streamTime - deviceTime,
            phase - since * (servo.ratio() - 1),
            duplexer.tolerance());
    if (!Double.isNaN(to)) {
      jumpTo(to + since * (servo.ratio() - 1));
    }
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
      DeviceQueue opened =
          new DeviceQueue(
              device,
              plan.sampleRate(),
              plan.slotSamples() + plan.burstSamples(),
              clock,
              () -> done);
      if (duplexer.switches() && !opened.timed()) {
        throw new RunFailedException(
            "The radio %s keeps no time while it sends, without which stream.duplex=time cannot keep the turns apart."
                .formatted(device.hardware()));
      }
      active = opened;
    }
    queue().ask();
    RadioOutput.Event event = device.poll();
    int count = fill(event);
    queue().write(chunk, count);
    return done ? -1 : count > 0 || event != RadioOutput.Event.NONE ? 0 : POLL_NANOS;
  }

  private synchronized int fill(RadioOutput.Event event) {
    int count = makeChunk(event);
    phaseTime = queue().written() + count;
    filledUntil =
        count > 0 || !duplexer.switches()
            ? phaseTime
            : Math.max(filledUntil, (long) queue().played(clock.nanos()));
    duplexer.timed(phase);
    if (count > 0) {
      duplexer.sending(queue().written(), count);
    }
    return count;
  }

  private int makeChunk(RadioOutput.Event event) {
    long now = clock.nanos();
    double played = queue().played(now);
    if (played > heldUntil) {
      phase = Double.NaN;
    }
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
      if (duplexer.switches()) {
        return silence(lead.samples() - queued);
      }
      return queue().timed() && queued > lead.samples() ? 0 : silence(chunk.length);
    }
    muteUntil((double) ring.start());
    double ratio = servo.ratio();
    double next = Math.max(time, (double) audibleFrom);
    next += duplexer.untilTurn(next);
    long readable = ring.readable(time, ratio);
    if (queue().timed() && time == next && readable < 1 && queued < DEADLINE * lead.samples()) {
      muteUntil(time + Resampler.REACH + 2);
      trouble(lateBursts, now);
      time = (double) queue().written() + phase;
      next = (double) audibleFrom;
    }
    int count =
        time < next
            ? silence(Math.ceil((next - time) / ratio))
            : read(
                time,
                ratio,
                (long) Math.min((double) readable, Math.ceil(duplexer.leftOfTurn(time) / ratio)));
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
    if (!missed && duplexer.switches()) {
      // Every write had its time, so the device has dropped what was late and kept the rest.
      return;
    }
    // After an underflow, what is queued may be playing late.
    skip(Math.max(0, played - (double) queue().written()) + 2 * DEADLINE * lead.samples());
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
    if (plan.byArrivals() && ahead() > before) {
      jumpTo(phase - (ahead() - before));
    }
  }

  /** Ends the burst, and lets so many samples of the device pass before the next. */
  private void skip(double samples) {
    long count = (long) Math.max(0, samples);
    queue().skipTo(queue().written() + count);
    phase += (double) count * (servo.ratio() - 1);
  }

  /** Gives the zeros to write. */
  private int silence(double wanted) {
    if (duplexer.switches()) {
      skip(wanted);
      return 0;
    }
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
        (long) (duplexer.share() * (double) givenSamples),
        clippedSamples.sum(),
        nanos(lead.samples()),
        signal);
  }
}
