package backchannel.coding.inner;

import backchannel.coding.PowerAccount;
import backchannel.coding.signal.SampleKernels;
import java.util.List;

/**
 * Keeps a linear encoder to the power of its design, where the noise is greater than the design
 * knew. It cancels less of that noise, and leaves the symbol's share whole, so there is no bias.
 */
record TapLimiter(List<Double> roundPowers, PowerAccount account) {
  /** The share of its tap with which {@code noise} may be added to {@code rest} in that round. */
  float share(int round, float[] rest, float tap, float[] noise) {
    double perGroup = 1.0 / roundPowers.size() / rest.length;
    // At the share c, the round's energy is base + 2c·cross + c²·added.
    double base = SampleKernels.INSTANCE.energy(rest) * perGroup;
    double cross = tap * EliasCode.dot(rest, noise) * perGroup;
    double added = (double) tap * tap * SampleKernels.INSTANCE.energy(noise) * perGroup;
    double designed = roundPowers.get(round) / roundPowers.size();
    double room = account.limit(designed) - base;
    double share = 1;
    if (2 * cross + added > room) {
      share = room > 0 ? room / (cross + Math.sqrt(cross * cross + added * room)) : 0;
    }
    account.spend(designed, base + share * (2 * cross + share * added));
    return (float) share;
  }
}
