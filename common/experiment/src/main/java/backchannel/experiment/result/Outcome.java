package backchannel.experiment.result;

import java.util.List;

/** A result, with its latencies by percentile. */
public record Outcome(Result result, List<LatencyRow> latencies) {}
