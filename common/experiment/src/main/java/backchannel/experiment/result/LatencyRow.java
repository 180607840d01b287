package backchannel.experiment.result;

import org.jspecify.annotations.Nullable;

/** A row of latency.csv. */
public record LatencyRow(double percentile, @Nullable Double loopUs, @Nullable Double frameUs) {}
