package backchannel.emulator.statistics;

import backchannel.experiment.result.Result;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** The distribution of one latency, to three digits. */
public final class Latencies {
  private static final long RESOLUTION_NANOS = 64;
  private static final long LONGEST_NANOS = 1L << 50;

  private final Histogram histogram = new Histogram(RESOLUTION_NANOS, LONGEST_NANOS, 3);

  public void record(long nanos) {
    histogram.recordValue(Math.max(0, Math.min(LONGEST_NANOS, nanos)));
  }

  public void reset() {
    histogram.reset();
  }

  public long count() {
    return histogram.getTotalCount();
  }

  public @Nullable Double micros(double percentile) {
    return count() == 0
        ? null
        : Math.round(histogram.getValueAtPercentile(percentile) / 100.0) / 10.0;
  }

  public Result.Percentiles percentiles() {
    return new Result.Percentiles(micros(50), micros(99), micros(99.9), micros(100));
  }
}
