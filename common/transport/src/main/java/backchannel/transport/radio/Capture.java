package backchannel.transport.radio;

import backchannel.coding.signal.Periodogram;
import backchannel.coding.signal.SampleKernels;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Tap;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;

/**
 * Reads a radio without a break. Before the stream it measures the silence, and then it cuts the
 * samples into blocks for the data loop. One thread calls {@link #step}, and the data loop {@link
 * #deliver}.
 */
final class Capture {
  private static final int SILENCE_BINS = 256;

  /** So many show the noise to 0.02 dB. */
  private static final int SILENCE_SAMPLES = 1 << 18;

  private static final double MAX_SILENCE_SECONDS = 1;

  /** A device that has just started has transients, and may still hold an earlier stream. */
  private static final long SETTLING_NANOS = 100_000_000;

  private static final int DC_SAMPLES = 4096;
  private static final int MAX_READ = 1 << 14;
  private static final double QUEUE_SECONDS = 1;
  private static final int MAX_QUEUE = 1 << 22;

  /** The greatest value of an 8-bit converter is 0.992. */
  private static final float FULL_SCALE = 0.99f;

  /** A greater step in the timestamps, or one backwards, is the clock's and no gap. */
  private static final double MAX_GAP_SECONDS = 60;

  /** It sees the far end's turns. */
  final Tap tap = new Tap(SlotSink.NOWHERE);

  private final RadioInput device;
  private final Duplexer duplexer;
  private final Clock clock;
  private final double sampleRate;
  private final int blockSamples;
  private final long leadInSamples;
  private final Watchdog watchdog;
  private final long settlingNanos;
  private final Periodogram silence = new Periodogram(SILENCE_BINS);
  private final float[] read;
  private final Episodes overflows;

  /** A block that is not in its place, by {@link #held}, was lost. */
  private final float[][] blocks;

  private final long[] held;

  private volatile List<Double> silenceDensity = List.of();
  private volatile boolean started;
  private volatile long head;
  private volatile long delivered;
  private long settledNanos;
  private long shown;
  private long nextTime = RadioStream.NO_TIME;
  private long spoiledBlock = -1;

  /** The device's time of the stream's first sample. */
  private volatile long origin;

  private double dcRe;
  private double dcIm;
  private long dcSamples;
  private double silencePower;

  private final DoubleAdder meteredSamples = new DoubleAdder();
  private final DoubleAdder energy = new DoubleAdder();
  private final LongAdder clippedSamples = new LongAdder();

  Capture(
      RadioInput device,
      double sampleRate,
      int blockSamples,
      long leadInBlocks,
      Duplexer duplexer,
      Clock clock) {
    this.duplexer = duplexer;
    this.device = device;
    this.clock = clock;
    this.sampleRate = sampleRate;
    this.blockSamples = blockSamples;
    leadInSamples = leadInBlocks * blockSamples;
    watchdog = new Watchdog(device, sampleRate, "given");
    read = new float[2 * Math.min(MAX_READ, device.bufferSamples())];
    double queue = Math.min(MAX_QUEUE, QUEUE_SECONDS * sampleRate) + 2.0 * device.bufferSamples();
    blocks = new float[4 + (int) (queue / blockSamples)][2 * blockSamples];
    held = new long[blocks.length];
    Arrays.fill(held, -1);
    settlingNanos = SETTLING_NANOS + (long) (1e9 * device.bufferSamples() / sampleRate);
    overflows = new Episodes(settlingNanos);
  }

  void activate() {
    device.activate();
    settledNanos = clock.nanos() + settlingNanos;
  }

  /** Whether the silence has been measured. */
  boolean ready() {
    return !silenceDensity.isEmpty();
  }

  /** The next sample that is read is the stream's first. */
  void start() {
    started = true;
  }

  /** Reads once, and tells whether there is more to deliver. */
  boolean step() {
    int count = device.read(read, Watchdog.TIMEOUT_NANOS);
    watchdog.moved(count, clock.nanos());
    if (count == RadioInput.OVERFLOW) {
      overflowed();
    }
    if (count <= 0) {
      return false;
    }
    for (int i = 0; i < 2 * count; i++) {
      read[i] = Float.isFinite(read[i]) ? read[i] : 0;
    }
    if (!started) {
      if (duplexer.switches() && device.readTime() == RadioStream.NO_TIME) {
        throw new RunFailedException(
            "The radio %s gives its samples no timestamps, without which stream.duplex=time cannot keep the turns apart."
                .formatted(device.hardware()));
      }
      listen(count);
      return false;
    }
    long time = device.readTime();
    skipGap(time, count);
    if (time != RadioStream.NO_TIME && Math.abs(time - head - origin) > 1) {
      origin = time - head;
    }
    duplexer.blank(read, count, origin + head);
    meterFarTurns(count);
    store(count);
    return true;
  }

  private void listen(int count) {
    if (ready()) {
      return;
    }
    boolean settled = clock.nanos() - settledNanos >= 0;
    takeOutDc(count, settled);
    if (!settled) {
      return;
    }
    silence.add(read, count);
    if (silence.samples()
        >= Math.max(1, Math.min(SILENCE_SAMPLES, MAX_SILENCE_SECONDS * sampleRate))) {
      double[] density = silence.density();
      silencePower = Arrays.stream(density).sum() / density.length + dcRe * dcRe + dcIm * dcIm;
      silenceDensity = Arrays.stream(density).boxed().toList();
    }
  }

  /** The demodulator takes it out too, so it is no noise. Until it has settled, it is followed. */
  private void takeOutDc(int count, boolean settled) {
    dcSamples = settled ? dcSamples : Math.min(dcSamples, DC_SAMPLES);
    for (int i = 0; i < 2 * count; i += 2) {
      dcSamples++;
      dcRe += (read[i] - dcRe) / dcSamples;
      dcIm += (read[i + 1] - dcIm) / dcSamples;
      read[i] -= (float) dcRe;
      read[i + 1] -= (float) dcIm;
    }
  }

  private void overflowed() {
    if (started) {
      overflows.add(clock.nanos());
    }
  }

  /** With timestamps the stream keeps its timing over an overflow. They may be a sample off. */
  private void skipGap(long time, int count) {
    long gap = time == RadioStream.NO_TIME || nextTime == RadioStream.NO_TIME ? 0 : time - nextTime;
    nextTime = time == RadioStream.NO_TIME ? time : time + count;
    if (Math.abs(gap) <= 1) {
      return;
    }
    overflowed();
    if (gap > 0 && (double) gap < MAX_GAP_SECONDS * sampleRate) {
      // The data loop may have begun on this block, so it ends in zeros, and the next is lost.
      long block = head / blockSamples;
      int at = (int) (head % blockSamples);
      if (at > 0 && held[place(block)] == block) {
        int end = (int) Math.min(blockSamples, at + gap);
        Arrays.fill(blocks[place(block)], 2 * at, 2 * end, 0);
      }
      spoiledBlock = block + (at > 0 ? 1 : 0);
      advance(gap);
    }
  }

  /** The device's time of a sample of the stream. */
  double timeOf(double sample) {
    return (double) origin + sample;
  }

  private void meterFarTurns(int count) {
    for (int to = 0; to < count; ) {
      long time = origin + head;
      int from = (int) Math.min(count, to + Math.ceil(duplexer.untilFarTurn(time + to)));
      to =
          (int) Math.min(count, from + Math.max(1, Math.ceil(duplexer.leftOfFarTurn(time + from))));
      tap.add(read, from, to);
      if (head >= leadInSamples) {
        meter(from, to);
      }
    }
  }

  /** Where the far end's turns cannot be told from the rest, the rest is taken to be silence. */
  private void meter(int from, int to) {
    int clipped = 0;
    for (int i = 2 * from; i < 2 * to; i += 2) {
      clipped += Math.abs(read[i]) > FULL_SCALE || Math.abs(read[i + 1]) > FULL_SCALE ? 1 : 0;
    }
    double share = duplexer.farShare();
    meteredSamples.add(share * (to - from));
    energy.add(
        SampleKernels.energy(read, 2 * from, 2 * to) - (1 - share) * (to - from) * silencePower);
    clippedSamples.add(clipped);
  }

  private void store(int count) {
    for (int from = 0; from < count; ) {
      long block = head / blockSamples;
      int at = (int) (head % blockSamples);
      int part = Math.min(count - from, blockSamples - at);
      if (at == 0 && block - delivered >= blocks.length) {
        overflowed();
      } else if (at == 0 && block != spoiledBlock) {
        held[place(block)] = block;
      }
      if (held[place(block)] == block) {
        System.arraycopy(read, 2 * from, blocks[place(block)], 2 * at, 2 * part);
      }
      from += part;
      advance(part);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes.
  private void advance(long samples) {
    head += samples;
  }

  private int place(long block) {
    return (int) (block % blocks.length);
  }

  /** Gives the next block, or as much of it as has come, and tells whether more is waiting. */
  boolean deliver(SlotSink sink) {
    long end = head;
    long block = delivered;
    boolean kept = end > block * blockSamples && held[place(block)] == block;
    if (end < (block + 1) * blockSamples) {
      if (kept && end > shown) {
        shown = end;
        sink.arriving(blocks[place(block)], (int) (end % blockSamples));
      }
      return false;
    }
    if (kept) {
      sink.slot(block, blocks[place(block)]);
    } else {
      sink.lost(block);
    }
    delivered = block + 1;
    return true;
  }

  /** Any thread may ask. */
  RadioReport.Received report() {
    return new RadioReport.Received(
        overflows.count(),
        Math.round(meteredSamples.sum()),
        energy.sum(),
        clippedSamples.sum(),
        silenceDensity,
        ready() ? silence.samples() : 0);
  }
}
