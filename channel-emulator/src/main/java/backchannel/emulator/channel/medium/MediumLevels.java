package backchannel.emulator.channel.medium;

import backchannel.emulator.channel.medium.Probe.Chunk;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a medium returned under the probe, and in the silence before and after it. */
record MediumLevels(
    List<Chunk> before, List<Chunk> probed, List<Chunk> after, double chunkSymbols) {
  /** About what the rounding of the samples leaves. */
  private static final double MAX_SNR = 1e14;

  /** Below this some chunks of the probe would pass for silence. */
  private static final double MIN_SNR = 0.1;

  /** Sorts the chunks, and leaves out those at an edge. Null if the probe is not among them. */
  static @Nullable MediumLevels of(List<Chunk> chunks, double chunkSymbols) {
    int[] inner =
        IntStream.range(1, chunks.size() - 1)
            .filter(i -> chunks.subList(i - 1, i + 2).stream().allMatch(Chunk::hasProbe))
            .toArray();
    if (inner.length == 0) {
      return null;
    }
    List<Chunk> probed = IntStream.of(inner).mapToObj(chunks::get).toList();
    double median =
        probed.stream().mapToDouble(MediumLevels::snr).sorted().toArray()[inner.length / 2];
    if (median < MIN_SNR) {
      return null;
    }
    // Samples that slip, or a gain control that is still settling, would pass for noise.
    double least =
        median * (1 - Estimate.DEVIATIONS * Math.sqrt(probeVariance(median) / chunkSymbols));
    return new MediumLevels(
        silent(chunks, 0, inner[0] - 2),
        probed.stream().filter(chunk -> snr(chunk) >= least).toList(),
        silent(chunks, inner[inner.length - 1] + 3, chunks.size()),
        chunkSymbols);
  }

  private static List<Chunk> silent(List<Chunk> chunks, int from, int to) {
    return IntStream.range(from, to).mapToObj(chunks::get).filter(c -> !c.hasProbe()).toList();
  }

  private static double snr(Chunk chunk) {
    return Math.min(MAX_SNR, chunk.repeatedPower() / chunk.noiseDensity());
  }

  /** Chunk by chunk, since a gain control may move from one to the next. */
  double snr() {
    return mean(probed, MediumLevels::snr);
  }

  /** The variance of {@link #snr()} over its square, times the symbols that it rests on. */
  static double probeVariance(double snr) {
    return 2 + 4 / snr + 1.2 / (snr * snr);
  }

  /** The estimates, with the energy that has been through the medium since. */
  MediumSnr estimates(EnergyMeter stream) {
    List<Chunk> silence = Stream.concat(before.stream(), after.stream()).toList();
    double density = mean(silence, Chunk::density);
    double signal = mean(probed, Chunk::bandPower) - mean(silence, Chunk::bandPower);
    double snr = Math.min(MAX_SNR, signal / density);
    double variance =
        Math.pow(1 + 1.25 / snr, 2) / symbols(silence) + probeVariance(snr) / symbols(probed);
    Estimate gain = stream.gain(mean(silence, Chunk::power), 1 / Math.sqrt(symbols(silence)));
    return new MediumSnr(
        new Estimate(snr(), Math.sqrt(probeVariance(snr()) / symbols(probed))),
        new Estimate(snr, Math.sqrt(variance)),
        new Estimate(Math.min(MAX_SNR, gain.value() / density), gain.deviation()),
        noiseOverProbes(
            mean(before, Chunk::noiseDensity) > mean(after, Chunk::noiseDensity) ? before : after));
  }

  private Estimate noiseOverProbes(List<Chunk> silence) {
    double floor = mean(probed, Chunk::repeatedPower) / MAX_SNR;
    return new Estimate(
        mean(silence, Chunk::noiseDensity) / Math.max(floor, mean(probed, Chunk::noiseDensity)),
        Math.sqrt(2 / symbols(silence) + 2 / symbols(probed)));
  }

  private double symbols(List<Chunk> chunks) {
    return chunks.size() * chunkSymbols;
  }

  private static double mean(List<Chunk> chunks, ToDoubleFunction<Chunk> value) {
    return chunks.stream().mapToDouble(value).average().orElse(Double.NaN);
  }
}
