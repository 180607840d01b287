package backchannel.lab.sweep;

import backchannel.emulator.coordinator.count.ErrorEvents;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.result.Result;

/**
 * A shard that has been run.
 *
 * @param errorLimit it stopped early if it reached this many errors
 * @param build the version and commit that ran it
 */
public record Shard(
    int point,
    long index,
    ErrorEvents errorLimit,
    Tally tally,
    double seconds,
    String build,
    Result.Process process) {}
