package backchannel.emulator.channel.medium;

import backchannel.phy.waveform.Waveform;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What goes through a medium before the stream: zeros, the {@link Probe} until its SNR is known
 * well enough, and zeros until all of the probe is back.
 */
final class Priming implements Reblocker.Blocks {
  /** Well over the 70,000 samples that a flowgraph may hold back. */
  static final int FLUSH_SAMPLES = 1 << 17;

  /** That of the probe's SNR, as a share of it: 0.02 dB. */
  private static final double WANTED_DEVIATION = 0.0046;

  /** Each side of the probe. The one next to it may hold some of it. */
  static final int SILENT_CHUNKS = 5;

  /** Those at the probe's two edges, which are of no use. */
  private static final int EDGE_CHUNKS = 2;

  private static final int UNHEARD_CHUNKS = 32;
  private static final int MAX_CHUNKS = 320;

  private final Probe probe;
  private final byte[] probeMessage;
  private final byte[] zeros;
  private final float[] block;
  private final Reblocker reblocker;
  private final long probeStart;
  private final long maxDelaySamples;
  private final List<Probe.Chunk> chunks = new ArrayList<>();
  private int silentChunks;
  private @Nullable MediumLevels levels;
  private long sentSamples;
  private long probeSamples;
  private boolean probeEnded;

  /** A probe that has not come back after {@code maxDelaySamples} and more is given up. */
  Priming(Waveform waveform, OutputLevel level, long maxDelaySamples) {
    this.maxDelaySamples = maxDelaySamples;
    probe = new Probe(waveform);
    probeMessage = probe.message(level);
    zeros = new byte[probeMessage.length];
    block = new float[2 * probe.chunkSamples()];
    reblocker = new Reblocker(probe.chunkSamples(), this);
    probeStart = Math.max(FLUSH_SAMPLES, (SILENT_CHUNKS + 1L) * probe.chunkSamples());
  }

  /** The message to send next, until {@link #advance} is called; null once none is needed. */
  byte @Nullable [] next() {
    if (!probeEnded) {
      return sentSamples < probeStart ? zeros : probeMessage;
    }
    boolean back = levels != null && silentChunks >= SILENT_CHUNKS;
    long patience = 2 * (probeStart + maxDelaySamples);
    return back || sentSamples > probeStart + probeSamples + patience ? null : zeros;
  }

  void advance() {
    int samples = zeros.length / ZmqReader.SAMPLE_BYTES;
    sentSamples += samples;
    if (!probeEnded && sentSamples > probeStart) {
      probeSamples += samples;
      probeEnded = probeSamples >= wantedChunks() * probe.chunkSamples();
    }
  }

  private double wantedChunks() {
    if (levels == null) {
      return UNHEARD_CHUNKS;
    }
    double symbols = MediumLevels.probeVariance(levels.snr()) / Math.pow(WANTED_DEVIATION, 2);
    return Math.min(MAX_CHUNKS, Math.ceil(symbols / probe.chunkSymbols()) + EDGE_CHUNKS);
  }

  /** Takes what has come back. */
  void take(byte[] message) throws InterruptedException {
    if (next() != null) {
      reblocker.take(message);
    }
  }

  @Override
  public float[] claim() {
    return block;
  }

  @Override
  public void publish(float[] samples) {
    Probe.Chunk chunk = probe.analyze(samples);
    chunks.add(chunk);
    silentChunks = chunk.hasProbe() ? 0 : silentChunks + 1;
    // A longer silence comes before the probe, and after any that an earlier run left behind.
    if (silentChunks >= SILENT_CHUNKS && !(probeEnded && levels != null)) {
      chunks.subList(0, chunks.size() - SILENT_CHUNKS).clear();
    }
    levels = MediumLevels.of(chunks, probe.chunkSymbols());
  }

  /** Null if the probe has not been heard. */
  @Nullable MediumLevels levels() {
    return levels;
  }
}
