package backchannel.benchmarks;

import backchannel.coding.OuterCode;
import backchannel.lab.bench.NoisyFrames;
import java.util.Arrays;

/** A ring of noisy BPSK frames: too many for a branch predictor to learn. */
final class ReceivedFrames {
  private final float[][] softBits = new float[256][];
  private int next;

  ReceivedFrames(OuterCode code, double ebn0Db) {
    NoisyFrames frames = new NoisyFrames(code, ebn0Db);
    Arrays.setAll(softBits, unused -> frames.next().clone());
  }

  float[] next() {
    next = (next + 1) % softBits.length;
    return softBits[next];
  }
}
