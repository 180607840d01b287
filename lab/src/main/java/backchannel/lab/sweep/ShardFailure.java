package backchannel.lab.sweep;

/**
 * A shard that could not be run.
 *
 * @param errorLimit it would have stopped at this many frame errors
 * @param error the cause, as a sentence
 */
public record ShardFailure(int point, long index, long errorLimit, String error) {}
