package backchannel.phy.waveform;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.Resampler;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Survey;
import backchannel.phy.slot.Turn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;

/** Sends Gaussian symbols through a waveform and a channel that a test edits, and scores them. */
final class TestChannel implements SymbolSink {
  final Waveform waveform;
  final int dataSymbols;
  final long seed;
  final List<Long> lost = new ArrayList<>();
  final List<Long> relocks = new ArrayList<>();

  /** For each slot that was recovered, the mean squared error of its symbols. */
  final Map<Long, Double> errors = new HashMap<>();

  final Map<Long, Double> variances = new HashMap<>();

  /** The samples on the wire. */
  float[] wire = new float[0];

  final List<Survey> surveys = new ArrayList<>();
  long verdicts;
  Reception reception = Reception.NONE;

  /** The block during which the first slot was recovered. */
  long lockBlock = -1;

  private int idleSlots;
  private long block;
  private double sentEnergy;
  private double correlation;
  private double errorEnergy;

  TestChannel(Waveform waveform, int dataSymbols, long seed) {
    this.waveform = waveform;
    this.dataSymbols = dataSymbols;
    this.seed = seed;
  }

  static TestChannel pilots(int dataSymbols, int samplesPerSymbol, long seed) {
    return new TestChannel(
        new PilotWaveform(dataSymbols, samplesPerSymbol, 0, 0, 1e6), dataSymbols, seed);
  }

  /** As with a radio: 2 samples a symbol, an equaliser, and idle slots for the lead-in. */
  static TestChannel radio(long seed) {
    return new TestChannel(new PilotWaveform(1152, 2, 0, 21, 1e6), 1152, seed).idleAtFirst();
  }

  /** The same waveform, in turns. */
  TestChannel inTurns(Turn turn) {
    TestChannel channel = new TestChannel(waveform.inTurns(turn), dataSymbols, seed);
    return idleSlots == 0 ? channel : channel.idleAtFirst();
  }

  TestChannel idleAtFirst() {
    idleSlots = waveform.leadInSlots();
    return this;
  }

  private float[] data(long slot) {
    float[] data = new float[2 * dataSymbols];
    if (slot < idleSlots) {
      return data;
    }
    new GaussianNoise(seed, 1).add(slot * data.length, data, data.length, (float) Math.sqrt(0.5));
    return data;
  }

  TestChannel send(int slots) {
    return send(slots, slot -> false);
  }

  TestChannel send(int slots, LongPredicate noEcho) {
    wire = new float[2 * slots * waveform.slotSamples()];
    SlotSink modulator =
        waveform.newModulator(
            new SlotSink() {
              @Override
              public void slot(long index, float[] samples) {
                System.arraycopy(samples, 0, wire, (int) index * samples.length, samples.length);
              }

              @Override
              public void lost(long index) {
                throw new AssertionError("The stream stopped at slot " + index);
              }
            });
    for (int slot = 0; slot < slots; slot++) {
      if (noEcho.test(slot)) {
        modulator.lost(slot);
      } else {
        modulator.slot(slot, data(slot));
      }
    }
    return this;
  }

  /** Inserts zeros before a sample, or removes samples if the count is negative. */
  TestChannel slip(int at, int count) {
    float[] slipped = Arrays.copyOf(Arrays.copyOf(wire, 2 * at), wire.length + 2 * count);
    int from = 2 * (at + Math.max(0, -count));
    System.arraycopy(wire, from, slipped, 2 * (at + Math.max(0, count)), wire.length - from);
    wire = slipped;
    return this;
  }

  TestChannel addNoise(double n0) {
    double perSample = n0 * waveform.slotSamples() / waveform.slotSymbols();
    new GaussianNoise(seed, 2).add(0, wire, wire.length, (float) Math.sqrt(perSample / 2));
    return this;
  }

  /** Applies a gain, a phase and a frequency offset in cycles a symbol, then adds a DC offset. */
  TestChannel offset(double gain, double radians, double cyclesPerSymbol, double dc) {
    double step = 2 * Math.PI * cyclesPerSymbol * waveform.slotSymbols() / waveform.slotSamples();
    for (int n = 0; n < wire.length / 2; n++) {
      double cos = gain * Math.cos(radians + step * n);
      double sin = gain * Math.sin(radians + step * n);
      float re = wire[2 * n];
      wire[2 * n] = (float) (re * cos - wire[2 * n + 1] * sin + dc);
      wire[2 * n + 1] = (float) (re * sin + wire[2 * n + 1] * cos - dc);
    }
    return this;
  }

  /** Has the carrier's offset grow by so many cycles a sample, each sample. */
  TestChannel drift(double rate) {
    for (int n = 0; n < wire.length / 2; n++) {
      double angle = 2 * Math.PI * (rate * n * n / 2 % 1);
      float re = wire[2 * n];
      wire[2 * n] = (float) (re * Math.cos(angle) - wire[2 * n + 1] * Math.sin(angle));
      wire[2 * n + 1] = (float) (re * Math.sin(angle) + wire[2 * n + 1] * Math.cos(angle));
    }
    return this;
  }

  /** Adds an echo that is turned by 90°, so many symbols late, and keeps the power. */
  TestChannel echo(double amplitude, int symbols) {
    int delay = 2 * symbols * waveform.samplesPerSymbol();
    double direct = Math.sqrt(1 - amplitude * amplitude);
    for (int i = wire.length - 2; i >= delay; i -= 2) {
      wire[i] = (float) (direct * wire[i] - amplitude * wire[i - delay + 1]);
      wire[i + 1] = (float) (direct * wire[i + 1] + amplitude * wire[i - delay]);
    }
    return this;
  }

  /** Turns the samples by a random walk, whose phase gains that variance in each symbol. */
  TestChannel phaseNoise(double variance) {
    SplittableRandom random = new SplittableRandom(seed);
    double step = Math.sqrt(variance / waveform.samplesPerSymbol());
    double angle = 0;
    for (int n = 0; n < wire.length / 2; n++) {
      angle += step * random.nextGaussian();
      float re = wire[2 * n];
      wire[2 * n] = (float) (re * Math.cos(angle) - wire[2 * n + 1] * Math.sin(angle));
      wire[2 * n + 1] = (float) (re * Math.sin(angle) + wire[2 * n + 1] * Math.cos(angle));
    }
    return this;
  }

  /** Samples by a clock that is off by {@code offset}, and by {@code slew} more each sample. */
  TestChannel resample(double offset, double slew) {
    int reach = 10;
    float[][] taps = new float[4097][2 * reach];
    for (int phase = 0; phase < taps.length; phase++) {
      for (int k = 0; k < 2 * reach; k++) {
        double x = Math.PI * (k - reach + 1 - phase / 4096.0) + 1e-9;
        taps[phase][k] = (float) (Math.sin(x) / x * Math.pow(Math.cos(x / (2 * reach)), 4));
      }
    }
    float[] padded = new float[wire.length + 20_000];
    System.arraycopy(wire, 0, padded, 2 * (reach - 1), wire.length);
    for (int n = 0; n < wire.length / 2; n++) {
      double time = n * (1 + offset + slew * n / 2);
      float[] row = taps[(int) Math.round(time % 1 * 4096)];
      Resampler.weigh(row, 0, row.length, padded, 2 * (int) time, wire, 2 * n);
    }
    return this;
  }

  /** A receiver whose Q has the wrong gain and some of I in it, which may also swap the two. */
  TestChannel frontEnd(double gainOfQ, double leak, double dc, boolean swap) {
    for (int i = 0; i < wire.length; i += 2) {
      float re = (float) (wire[i] + dc);
      float im = (float) (gainOfQ * wire[i + 1] + leak * wire[i] + dc / 2);
      wire[i] = swap ? im : re;
      wire[i + 1] = swap ? re : im;
    }
    return this;
  }

  /**
   * Zeros what comes more than half a slot from a turn, in a stream that is so many samples late.
   */
  TestChannel blank(Turn turn, int delay) {
    int slot = waveform.slotSamples();
    for (int n = 0; n < wire.length / 2; n++) {
      if (!turn.onAir(Math.floorDiv(n - delay - slot / 2, slot))
          && !turn.onAir(Math.floorDiv(n - delay + slot / 2, slot))) {
        wire[2 * n] = 0;
        wire[2 * n + 1] = 0;
      }
    }
    return this;
  }

  TestChannel receive() {
    return receive(index -> false);
  }

  TestChannel receive(LongPredicate missing) {
    SlotSink demodulator = waveform.newDemodulator(this);
    int values = 2 * waveform.slotSamples();
    for (block = 0; block < wire.length / values; block++) {
      if (missing.test(block)) {
        demodulator.lost(block);
      } else {
        int from = (int) block * values;
        demodulator.slot(block, Arrays.copyOfRange(wire, from, from + values));
      }
    }
    return this;
  }

  @Override
  public void symbols(long slot, float[] symbols, double noiseVariance) {
    verdict(slot);
    lockBlock = lockBlock < 0 ? block : lockBlock;
    float[] sent = data(slot);
    double error = 0;
    for (int i = 0; i < sent.length; i++) {
      error += (symbols[i] - sent[i]) * (symbols[i] - sent[i]);
    }
    if (slot >= waveform.leadInSlots()) {
      errorEnergy += error;
      for (int i = 0; i < sent.length; i++) {
        sentEnergy += sent[i] * sent[i];
        correlation += sent[i] * symbols[i];
      }
    }
    errors.put(slot, error / dataSymbols);
    variances.put(slot, noiseVariance);
  }

  @Override
  public void lost(long slot) {
    verdict(slot);
    lost.add(slot);
  }

  @Override
  public void relocked(long slot) {
    relocks.add(slot);
  }

  @Override
  public void observed(Reception latest) {
    reception = latest;
  }

  @Override
  public void surveyed(Survey survey) {
    surveys.add(survey);
  }

  private void verdict(long slot) {
    if (slot != verdicts++) {
      throw new AssertionError("Slot " + slot + " came in place of " + (verdicts - 1));
    }
  }

  /** The SNR after the lead-in. A constant error of scale, which moves noise too, is left out. */
  double snrDb() {
    double scale = scale();
    double noise = errorEnergy - (scale - 1) * (scale - 1) * sentEnergy;
    return 10 * Math.log10(scale * scale * sentEnergy / noise);
  }

  /** The mean of the symbols after the lead-in, over what was sent. */
  double scale() {
    return correlation / sentEnergy;
  }

  List<Long> lostFrom(long first) {
    return lost.stream().filter(slot -> slot >= first).toList();
  }

  /** The mean of the values for slots from {@code first} on, in dB. */
  static double meanDb(Map<Long, Double> values, long first) {
    return 10
        * Math.log10(
            values.entrySet().stream()
                .filter(entry -> entry.getKey() >= first)
                .mapToDouble(Map.Entry::getValue)
                .average()
                .orElseThrow());
  }
}
