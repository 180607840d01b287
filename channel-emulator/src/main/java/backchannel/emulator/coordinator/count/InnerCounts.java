package backchannel.emulator.coordinator.count;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the inner code did, round by round and block by block.
 *
 * @param roundPowers the mean power of each round's slots
 * @param errorPairs the wrong frames that follow a wrong one of their own group
 */
public record InnerCounts(List<Mean> roundPowers, long blocks, long blockErrors, long errorPairs) {
  static final InnerCounts NONE = new InnerCounts(List.of(), 0, 0, 0);

  InnerCounts plus(InnerCounts other) {
    int rounds = Math.max(roundPowers.size(), other.roundPowers.size());
    return new InnerCounts(
        IntStream.range(0, rounds)
            .mapToObj(round -> power(round).plus(other.power(round)))
            .toList(),
        blocks + other.blocks,
        blockErrors + other.blockErrors,
        errorPairs + other.errorPairs);
  }

  private Mean power(int round) {
    return round < roundPowers.size() ? roundPowers.get(round) : Mean.NONE;
  }

  /** Null unless every round was measured. */
  @Nullable List<Double> powerByRound() {
    List<Double> powers = roundPowers.stream().map(Mean::value).toList();
    return !powers.isEmpty() && powers.stream().allMatch(Double::isFinite) ? powers : null;
  }
}
