package backchannel.benchmarks;

import backchannel.coding.signal.GaussianNoise;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.waveform.PilotWaveform;
import backchannel.phy.waveform.SymbolSink;
import backchannel.phy.waveform.Waveform;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The time that the pilot waveform takes for one slot of the default experiment. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class WaveformBenchmark extends KernelBenchmark {
  private static final int SYMBOLS = 1152;

  @Param({"1", "2"})
  public int samplesPerSymbol;

  private final float[] symbols = new float[2 * SYMBOLS];
  private float[] noise;
  private SlotSink modulator;
  private SlotSink loop;
  private SlotSink searcher;
  private long slot;
  private long recovered;

  @Setup
  public void setUp() {
    Waveform waveform = new PilotWaveform(SYMBOLS, samplesPerSymbol, 0, 0, 1e6);
    new GaussianNoise(1, 1).add(0, symbols, symbols.length, 0.7f);
    noise = new float[2 * waveform.slotSamples()];
    SymbolSink count =
        new SymbolSink() {
          @Override
          public void symbols(long index, float[] values, double noiseVariance) {
            recovered++;
          }

          @Override
          public void lost(long index) {}
        };
    modulator = waveform.newModulator(SlotSink.NOWHERE);
    loop = waveform.newModulator(waveform.newDemodulator(count));
    searcher = waveform.newDemodulator(count);
  }

  @Benchmark
  public void modulate() {
    modulator.slot(slot++, symbols);
  }

  @Benchmark
  public long modulateAndTrack() {
    loop.slot(slot++, symbols);
    return recovered;
  }

  /** Searches silence, which takes the same arithmetic as noise. */
  @Benchmark
  public long search() {
    searcher.slot(slot++, noise);
    return recovered;
  }
}
