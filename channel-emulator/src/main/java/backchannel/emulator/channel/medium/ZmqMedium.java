package backchannel.emulator.channel.medium;

import backchannel.coding.BadInputException;
import backchannel.emulator.statistics.Latencies;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Result;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.phy.waveform.Waveform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.zeromq.ZMQ;

/**
 * Sends one direction's samples out by ZeroMQ, and cuts what returns into blocks numbered from 0.
 * The link's thread gives it slots and calls {@link #deliver}; any other may ask for its figures.
 */
public final class ZmqMedium implements SlotSink, AutoCloseable {
  private static final long SECOND = 1_000_000_000;
  private static final long JOIN_NANOS = 20 * SECOND;

  /** Less than the time after which the channel gives up on a stream for no known reason. */
  private static final long REALTIME_SILENCE_NANOS = 5 * SECOND / 2;

  private static final long VIRTUAL_SILENCE_NANOS = 10 * SECOND;

  /** The adaptive schedule can wait for a flowgraph that is started again within 10 s. */
  private static final long RESTART_NANOS = 11 * SECOND;

  /** The blocks whose time of sending is remembered, beyond those that the schedule allows. */
  private static final int SPARE_TIMES = 1 << 16;

  /** Clipping this share of Gaussian samples leaves distortion near −40 dB. */
  private static final double MUCH_CLIPPING = 1e-3;

  private final String name;
  private final Direction.Zmq zmq;
  private final double levelDb;
  private final Experiment.Stream stream;
  private final StreamFormat format;
  private final Clock clock;
  private final int blockSamples;
  private final OutputLevel level;
  private final Endpoints sockets;
  private final ZmqReader reader;
  private final EnergyMeter energy;
  private final long[] sentNanos;
  private final Latencies delays = new Latencies();

  private long primedBytes;
  private long primedNanos;
  private long sent;
  private long refused;
  private long refusalsPassedOn;
  private long cushionSlot = -1;
  private long returned;
  private long lastSentNanos;
  private long lastHeardNanos;
  private boolean closed;

  /**
   * Opens the sockets, and starts looking for the medium.
   *
   * @param name the direction's key
   * @param wake is called, on another thread, when {@link #deliver} has work
   * @throws BadInputException if an endpoint cannot be used
   */
  public ZmqMedium(
      String name,
      Direction.Zmq zmq,
      double levelDb,
      Experiment.Stream stream,
      StreamFormat format,
      Waveform waveform,
      Clock clock,
      Runnable wake) {
    this.name = name;
    this.zmq = zmq;
    this.stream = stream;
    this.format = format;
    this.clock = clock;
    blockSamples = format.slotSamples();
    level = new OutputLevel(levelDb);
    this.levelDb = levelDb;
    sentNanos = new long[format.spacing() + SPARE_TIMES];
    sockets = new Endpoints(name, zmq, blockSamples * ZmqReader.SAMPLE_BYTES);
    energy = new EnergyMeter(format.spacing());
    primedNanos = clock.nanos();
    long loopSamples = (long) format.spacing() * blockSamples;
    reader = new ZmqReader(sockets, new Priming(waveform, level, loopSamples), blockSamples, wake);
    reader.start();
  }

  /** What the user should start, if it is not running yet. */
  public String awaited() {
    return format(
        "Waiting for the %s medium: a flowgraph whose PULL Source connects to %s, and whose PUSH Sink binds %s.",
        name, zmq.send(), zmq.receive());
  }

  /**
   * Whether samples have been through the medium, so that the stream can start.
   *
   * @throws RunFailedException if they have had long enough
   */
  public boolean ready() {
    ZmqReader.State state = reader.state();
    if (state == ZmqReader.State.PRIMING && reader.primedBytes() > primedBytes) {
      primedBytes = reader.primedBytes();
      primedNanos = clock.nanos();
    }
    if (state == ZmqReader.State.READY || clock.nanos() - primedNanos < JOIN_NANOS) {
      return state == ZmqReader.State.READY;
    }
    long seconds = JOIN_NANOS / SECOND;
    throw new RunFailedException(
        switch (state) {
          case UNJOINED ->
              format(
                  "The %s medium is silent: in %d s nothing connected to %s.send, %s. Start a flowgraph whose ZMQ PULL Source connects there.",
                  name, seconds, name, zmq.send());
          case SILENT ->
              format(
                  "The %s medium is silent: it took %d samples, and in %d s none came back from %s.receive, %s. Check that the flowgraph runs, that its ZMQ PUSH Sink binds there, and that both ZMQ blocks have Vector Length 1.",
                  name, Priming.FLUSH_SAMPLES, seconds, name, zmq.receive());
          default ->
              format(
                  "The %s medium has stopped, or is too slow: in %d s it did not return %d samples.",
                  name, seconds, Priming.FLUSH_SAMPLES);
        });
  }

  /** Has the stream's cushion of silence sent before that slot, to fill a radio's buffer. */
  void cushionBefore(long slot) {
    cushionSlot = slot;
  }

  @Override
  public void slot(long index, float[] samples) {
    energy.sent(samples);
    level.apply(samples);
    // ZeroMQ keeps the array until it has been sent, so each message needs its own.
    ByteBuffer message = ByteBuffer.allocate(blockSamples * ZmqReader.SAMPLE_BYTES);
    message.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(samples);
    send(index, message.array());
  }

  /** A medium has no way to skip time, so it gets silence. */
  @Override
  public void lost(long index) {
    send(index, silence());
  }

  private byte[] silence() {
    return new byte[blockSamples * ZmqReader.SAMPLE_BYTES];
  }

  private void send(long index, byte[] message) {
    for (int i = 0; index == cushionSlot && i * format.slotNanos() < stream.cushionNanos(); i++) {
      send(silence());
    }
    send(message);
  }

  private synchronized void send(byte[] message) {
    if (closed) {
      return;
    }
    lastSentNanos = clock.nanos();
    if (sent + refused == 0) {
      lastHeardNanos = lastSentNanos;
      reader.startStream();
    }
    if (sockets.push.send(message, ZMQ.DONTWAIT)) {
      sentNanos[(int) (sent++ % sentNanos.length)] = lastSentNanos;
    } else {
      refused++;
    }
  }

  /**
   * Passes on the blocks that have come back.
   *
   * @throws RunFailedException if none has for too long
   */
  public void deliver(SlotSink next) {
    // A source that nothing paces must not run the far end ahead of the transmitter. A fast clock
    // may, a little.
    while (returned < sent + (sent + refused) / 512 + format.spacing()) {
      float[] block = reader.poll();
      if (block == null) {
        break;
      }
      noteReturn();
      energy.returned(block);
      level.undo(block);
      next.slot(refusalsPassedOn + returned++, block);
      reader.giveBack(block);
    }
    // The far end must keep count of the time while a flowgraph is away.
    while (stream.realtime() && refusalsPassedOn < refused) {
      next.lost(returned + refusalsPassedOn++);
    }
    reader.requireAlive();
    checkSilence();
  }

  private synchronized void noteReturn() {
    lastHeardNanos = clock.nanos();
    // A medium that went away took an unknown number of samples with it.
    if (refused == 0 && returned < sent && sent - returned <= sentNanos.length) {
      delays.record(lastHeardNanos - sentNanos[(int) (returned % sentNanos.length)]);
    }
  }

  private synchronized void checkSilence() {
    long silentNanos = (stream.realtime() ? lastSentNanos : clock.nanos()) - lastHeardNanos;
    long patienceNanos =
        !stream.realtime()
            ? VIRTUAL_SILENCE_NANOS
            : stream.adaptive() ? RESTART_NANOS : REALTIME_SILENCE_NANOS;
    if (closed || sent + refused == 0 || silentNanos < patienceNanos + format.loopBudgetNanos()) {
      return;
    }
    String silence =
        format(
            "The %s medium fell silent: nothing has come from %s for %.1f s",
            name, zmq.receive(), silentNanos / 1e9);
    long held = Math.max(0, sent - returned) * blockSamples;
    throw new RunFailedException(
        stream.realtime()
            ? silence
                + ". Check that the flowgraph still runs, and that its ZMQ blocks have Vector Length 1."
            : silence
                + format(
                    ", and it holds %d samples (%.1f ms). Either it has stopped, as it does unless its ZMQ blocks have Vector Length 1, or it delays the stream by more than stream.margin allows.",
                    held, held * 1e3 / stream.sampleRate()));
  }

  /** The time from sending a block until as many samples had come back. */
  public synchronized Result.Percentiles delay() {
    return delays.percentiles();
  }

  /** What the probe, the silence and the stream so far show of the medium's SNR. */
  public synchronized MediumSnr snr() {
    MediumLevels levels = reader.levels();
    if (levels == null) {
      return MediumSnr.NONE;
    }
    MediumSnr snr = levels.estimates(energy);
    // A medium that went away took an unknown energy with it.
    return refused == 0
        ? snr
        : new MediumSnr(snr.probe(), snr.silence(), Estimate.NONE, snr.noiseRise());
  }

  /** Those that left with I or Q beyond ±1. */
  public long clippedSamples() {
    return level.clipped();
  }

  /** What went wrong with the samples, if anything. */
  public synchronized List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (refused > 0) {
      warnings.add(
          format(
              "The %s medium did not take %d samples, because it was disconnected or far behind.",
              name, refused * blockSamples));
    }
    // With no back-off and no clock of its own, the medium is taken to be one of floats.
    boolean converts = levelDb < 0 || stream.clock() == Experiment.ClockKind.RADIO;
    if (converts && level.clipped() > MUCH_CLIPPING * sent * blockSamples) {
      warnings.add(
          format(
              "%.2g%% of the %s samples left with I or Q beyond ±1, where a converter clips; lower %s.level_db.",
              100.0 * level.clipped() / (sent * blockSamples), name, name));
    }
    if (reader.badValues() > 0) {
      warnings.add(
          format(
              "The %s medium returned %d values that are not usable numbers, and count as 0. It must send complex float32, with Pass Tags off.",
              name, reader.badValues()));
    }
    return warnings;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be one more dependency.
  private static String format(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    reader.close();
    sockets.close();
  }
}
