package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.MinStar.KNEE;
import static backchannel.coding.ldpc.MinStar.REACH;
import static backchannel.coding.ldpc.MinStar.SHIFT;
import static backchannel.coding.ldpc.VectorKernels.EXACT;
import static backchannel.coding.ldpc.VectorKernels.LANES;
import static backchannel.coding.ldpc.VectorKernels.SHORTS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ShortVector;

/**
 * The {@link MinStar} rule of {@link SerialLayers}, for one check in each lane.
 *
 * <p>Each {@link MinStar#combine} waits for the one before, so two vectors, A and B, are worked on
 * at once. It is written out each time, as a vector that is passed to a method is allocated unless
 * the JIT compiler happens to inline that method.
 */
final class VectorMinStar extends VectorChecks {
  static final int WIDTH = 2 * LANES;

  private static final short ZERO = 0;
  private static final short ONE = 1;

  VectorMinStar(short[] beliefs, int[] reads, int[] writes) {
    super(beliefs, reads, writes, WIDTH);
  }

  @Override
  void update(int first, int end, int repeat, CheckRule rule) {
    ShortVector leastA = ShortVector.broadcast(SHORTS, Short.MAX_VALUE);
    ShortVector leastB = leastA;
    ShortVector othersA = ShortVector.broadcast(SHORTS, rule.limit());
    ShortVector othersB = othersA;
    ShortVector signsA = ShortVector.zero(SHORTS);
    ShortVector signsB = signsA;
    for (int edge = first; edge < end; edge++) {
      int read = reads[edge];
      int at = edge * WIDTH;

      ShortVector old = ShortVector.fromArray(SHORTS, messages, at);
      ShortVector incoming = EXACT.cast(ShortVector.fromArray(SHORTS, beliefs, read).sub(old));
      incoming.intoArray(messages, at);
      ShortVector size = incoming.abs();
      ShortVector other = size.max(EXACT.cast(leastA));
      ShortVector lesser = other.min(EXACT.cast(othersA));
      ShortVector near = lesser.add(REACH).sub(other.max(EXACT.cast(othersA))).max(ZERO);
      othersA = lesser.sub(lesser.min(KNEE).mul(near).lanewise(ASHR, SHIFT));
      leastA = size.min(EXACT.cast(leastA));
      signsA = incoming.lanewise(XOR, EXACT.cast(signsA));

      old = ShortVector.fromArray(SHORTS, messages, at + LANES);
      incoming = EXACT.cast(ShortVector.fromArray(SHORTS, beliefs, read + LANES).sub(old));
      incoming.intoArray(messages, at + LANES);
      size = incoming.abs();
      other = size.max(EXACT.cast(leastB));
      lesser = other.min(EXACT.cast(othersB));
      near = lesser.add(REACH).sub(other.max(EXACT.cast(othersB))).max(ZERO);
      othersB = lesser.sub(lesser.min(KNEE).mul(near).lanewise(ASHR, SHIFT));
      leastB = size.min(EXACT.cast(leastB));
      signsB = incoming.lanewise(XOR, EXACT.cast(signsB));
    }

    signsA = EXACT.cast(signsA);
    ShortVector peakA = EXACT.cast(leastA).add(EXACT.cast(othersA));
    ShortVector lesser = EXACT.cast(leastA).min(EXACT.cast(othersA));
    ShortVector near = lesser.add(REACH).sub(peakA.sub(lesser)).max(ZERO);
    ShortVector floorA = lesser.sub(lesser.min(KNEE).mul(near).lanewise(ASHR, SHIFT));

    signsB = EXACT.cast(signsB);
    ShortVector peakB = EXACT.cast(leastB).add(EXACT.cast(othersB));
    lesser = EXACT.cast(leastB).min(EXACT.cast(othersB));
    near = lesser.add(REACH).sub(peakB.sub(lesser)).max(ZERO);
    ShortVector floorB = lesser.sub(lesser.min(KNEE).mul(near).lanewise(ASHR, SHIFT));

    for (int edge = first; edge < end; edge++) {
      int write = writes[edge];
      int at = edge * WIDTH;

      ShortVector incoming = ShortVector.fromArray(SHORTS, messages, at);
      ShortVector sign = signsA.lanewise(XOR, incoming).lanewise(ASHR, 15).or(ONE);
      ShortVector message = EXACT.cast(peakA.sub(incoming.abs()).max(floorA).mul(sign));
      message.intoArray(messages, at);
      ShortVector beliefA = EXACT.cast(incoming.add(message));
      beliefA.intoArray(beliefs, write);

      incoming = ShortVector.fromArray(SHORTS, messages, at + LANES);
      sign = signsB.lanewise(XOR, incoming).lanewise(ASHR, 15).or(ONE);
      message = EXACT.cast(peakB.sub(incoming.abs()).max(floorB).mul(sign));
      message.intoArray(messages, at + LANES);
      ShortVector beliefB = EXACT.cast(incoming.add(message));
      beliefB.intoArray(beliefs, write + LANES);

      if (repeat != 0) {
        beliefA.intoArray(beliefs, write + repeat);
        beliefB.intoArray(beliefs, write + repeat + LANES);
      }
    }
  }
}
