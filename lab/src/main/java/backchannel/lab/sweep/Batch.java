package backchannel.lab.sweep;

import backchannel.emulator.coordinator.count.ErrorEvents;

/**
 * Consecutive shards of one point, for one worker.
 *
 * @param errorLimit the most errors that the point can still need from the first shard on
 * @param seconds a guess at how long one core takes
 */
public record Batch(
    int point, long firstShard, int shards, ErrorEvents errorLimit, double seconds) {}
