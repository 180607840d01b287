package backchannel.lab.sweep;

import backchannel.emulator.coordinator.count.ErrorEvents;

/**
 * A shard that could not be run.
 *
 * @param errorLimit it would have stopped at this many errors
 * @param error the cause, as a sentence
 */
public record ShardFailure(int point, long index, ErrorEvents errorLimit, String error) {}
