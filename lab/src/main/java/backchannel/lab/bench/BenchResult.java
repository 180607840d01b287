package backchannel.lab.bench;

import backchannel.experiment.result.LatencyRow;
import backchannel.experiment.result.Result;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The content of bench.json, which docs/performance.md describes. A part that did not run is null.
 */
public record BenchResult(
    int format,
    Result.Status status,
    @Nullable String error,
    Result.Environment environment,
    Map<String, Result.Process> processes,
    Result.@Nullable Percentiles loopUs,
    @Nullable List<LatencyRow> loopByPercentile,
    @Nullable Double leastMarginUs,
    @Nullable Double samplesPerS,
    @Nullable Double realtimeSamplesPerS,
    @Nullable Map<String, Map<String, Double>> cpuNsPerSample,
    @Nullable Map<String, Map<String, Double>> threadNsPerSample,
    @Nullable Map<String, Link> workloads,
    @Nullable Map<String, Decoder> decoders) {

  static final int FORMAT = 1;

  /** A link flat out. Its processor time is by role, and then by activity or by thread. */
  public record Link(
      double samplesPerS,
      Map<String, Map<String, Double>> cpuNsPerSample,
      Map<String, Map<String, Double>> threadNsPerSample) {}

  /**
   * One decoder on one core: with its default settings, and, if it iterates, with 10 iterations and
   * no early stop.
   */
  public record Decoder(
      double ebn0Db,
      double infoBitsPerS,
      double fer,
      long frames,
      @Nullable Double fixedInfoBitsPerS,
      @Nullable Double fixedFer) {}
}
