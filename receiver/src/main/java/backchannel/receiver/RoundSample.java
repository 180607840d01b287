package backchannel.receiver;

import backchannel.coding.InnerCode;
import backchannel.coding.theory.Decibels;
import backchannel.link.Failures;
import backchannel.link.Link;
import backchannel.link.control.Message;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;

/**
 * A copy of all that the receiver heard of one group, from which another thread works out the best
 * estimate after each round. The real-time thread only copies.
 */
final class RoundSample {
  private static final int MOST_POINTS_A_ROUND = 1152;
  private static final int MOST_POINTS = 8192;

  private final float[][] rounds;

  /** NaN for a round that was not heard. */
  private final double[] variances;

  private final Consumer<RoundSample> whenWhole;
  private Link link;
  private long group = -1;

  /** Makes room for a group. {@code whenWhole} is called on the real-time thread. */
  RoundSample(Link link, Consumer<RoundSample> whenWhole) {
    this.link = link;
    this.whenWhole = whenWhole;
    rounds = new float[link.schedule().rounds()][link.layout().values()];
    variances = new double[rounds.length];
  }

  /** Forgets its group, so that it takes the next one to begin. */
  RoundSample cleared() {
    group = -1;
    Arrays.fill(variances, Double.NaN);
    return this;
  }

  /** Learns that the receiver has had its first word of a group. */
  void begun(long newGroup, Link itsLink) {
    if (group < 0) {
      group = newGroup;
      link = itsLink;
    }
  }

  void heard(long ofGroup, int round, float[] values, double variance) {
    if (ofGroup == group) {
      System.arraycopy(values, 0, rounds[round], 0, values.length);
      variances[round] = variance;
    }
  }

  /** Learns that a group has had all its rounds, and tells whether it was this one. */
  boolean ended(long endedGroup) {
    if (endedGroup == group) {
      whenWhole.accept(this);
      return true;
    }
    return false;
  }

  /** What the inner code's decoder makes of the first round, of the first two, and so on. */
  Message.Constellation constellation() {
    List<Message.Constellation.Round> pictures = new ArrayList<>();
    try {
      InnerCode.Decoder decoder = link.inner().newDecoder(link.layout().values(), link.quality());
      float[] estimates = new float[link.layout().values()];
      for (int last = 0; last < rounds.length; last++) {
        // A decoder may take the rounds that it lacks for lost, but need not go on after that.
        decoder.start();
        for (int round = 0; round <= last; round++) {
          if (!Double.isNaN(variances[round])) {
            decoder.receive(round, rounds[round], variances[round]);
          }
        }
        double variance = Math.max(decoder.estimate(estimates), 1 / Link.GREATEST_SNR);
        boolean lost = Double.isNaN(variances[last]);
        pictures.add(
            Double.isFinite(variance)
                ? new Message.Constellation.Round(-Decibels.toDb(variance), lost, pack(estimates))
                : new Message.Constellation.Round(null, lost, ""));
      }
    } catch (RuntimeException e) {
      // The run itself may never ask this of the decoder, and must not fail for being watched.
      return new Message.Constellation(List.of(), Failures.sentence(e));
    }
    return new Message.Constellation(pictures, null);
  }

  private String pack(float[] estimates) {
    int points = Math.min(MOST_POINTS_A_ROUND, MOST_POINTS / rounds.length);
    int values = Math.min(estimates.length, points * link.layout().dimensions());
    ByteBuffer bytes = ByteBuffer.allocate(values * Float.BYTES);
    bytes.asFloatBuffer().put(estimates, 0, values);
    return Base64.getEncoder().encodeToString(bytes.array());
  }
}
