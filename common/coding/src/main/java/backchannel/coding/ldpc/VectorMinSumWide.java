package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.EXACT;
import static backchannel.coding.ldpc.VectorKernels.LANES;
import static backchannel.coding.ldpc.VectorKernels.SHORTS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ShortVector;

/**
 * {@link VectorMinSum} on three vectors at once, A, B and C, written out as in {@link
 * VectorMinStar}.
 *
 * <p>Storing is what takes the time, and is quickest when neighbours follow each other. The signs
 * are shifted before the second loop, or the JIT compiler may keep them on the stack.
 */
final class VectorMinSumWide extends VectorChecks {
  VectorMinSumWide(int beliefs, int[] reads, int[] writes) {
    super(beliefs, reads, writes);
  }

  @Override
  void update(int first, int end, int repeat, CheckRule rule) {
    Correction correction = (Correction) rule;
    ShortVector leastA = ShortVector.broadcast(SHORTS, correction.limit());
    ShortVector leastB = leastA;
    ShortVector leastC = leastA;
    ShortVector secondA = leastA;
    ShortVector secondB = secondA;
    ShortVector secondC = secondA;
    ShortVector signsA = ShortVector.zero(SHORTS);
    ShortVector signsB = signsA;
    ShortVector signsC = signsA;
    for (int edge = first; edge < end; edge += WIDE) {
      int at = firstMessage + edge * LANES;
      ShortVector inA = ShortVector.fromArray(SHORTS, cells, reads[edge]);
      inA = EXACT.cast(inA.sub(ShortVector.fromArray(SHORTS, cells, at)));
      ShortVector inB = ShortVector.fromArray(SHORTS, cells, reads[edge + 1]);
      inB = EXACT.cast(inB.sub(ShortVector.fromArray(SHORTS, cells, at + LANES)));
      ShortVector inC = ShortVector.fromArray(SHORTS, cells, reads[edge + 2]);
      inC = EXACT.cast(inC.sub(ShortVector.fromArray(SHORTS, cells, at + 2 * LANES)));
      inA.intoArray(cells, at);
      inB.intoArray(cells, at + LANES);
      inC.intoArray(cells, at + 2 * LANES);

      ShortVector sizeA = inA.abs();
      secondA = sizeA.max(EXACT.cast(leastA)).min(EXACT.cast(secondA));
      leastA = sizeA.min(EXACT.cast(leastA));
      signsA = inA.lanewise(XOR, EXACT.cast(signsA));

      ShortVector sizeB = inB.abs();
      secondB = sizeB.max(EXACT.cast(leastB)).min(EXACT.cast(secondB));
      leastB = sizeB.min(EXACT.cast(leastB));
      signsB = inB.lanewise(XOR, EXACT.cast(signsB));

      ShortVector sizeC = inC.abs();
      secondC = sizeC.max(EXACT.cast(leastC)).min(EXACT.cast(secondC));
      leastC = sizeC.min(EXACT.cast(leastC));
      signsC = inC.lanewise(XOR, EXACT.cast(signsC));
    }

    ShortVector close = EXACT.cast(ShortVector.broadcast(SHORTS, correction.closeOffset()));
    ShortVector far = EXACT.cast(ShortVector.broadcast(SHORTS, correction.farOffset()));
    ShortVector secondOffset = EXACT.cast(ShortVector.broadcast(SHORTS, correction.secondOffset()));

    leastA = EXACT.cast(leastA);
    secondA = EXACT.cast(secondA);
    ShortVector oddA = EXACT.cast(signsA).lanewise(ASHR, 15);
    ShortVector offsetA = EXACT.cast(leastA.sub(secondA).lanewise(ASHR, 2).add(close).max(far));
    ShortVector lossA = EXACT.cast(leastA.lanewise(ASHR, 1).min(offsetA));
    ShortVector cutA = EXACT.cast(secondA.lanewise(ASHR, 2).min(secondOffset));
    ShortVector peakA = leastA.add(secondA).sub(cutA);
    ShortVector floorA = leastA.sub(lossA);

    leastB = EXACT.cast(leastB);
    secondB = EXACT.cast(secondB);
    ShortVector oddB = EXACT.cast(signsB).lanewise(ASHR, 15);
    ShortVector offsetB = EXACT.cast(leastB.sub(secondB).lanewise(ASHR, 2).add(close).max(far));
    ShortVector lossB = EXACT.cast(leastB.lanewise(ASHR, 1).min(offsetB));
    ShortVector cutB = EXACT.cast(secondB.lanewise(ASHR, 2).min(secondOffset));
    ShortVector peakB = leastB.add(secondB).sub(cutB);
    ShortVector floorB = leastB.sub(lossB);

    leastC = EXACT.cast(leastC);
    secondC = EXACT.cast(secondC);
    ShortVector oddC = EXACT.cast(signsC).lanewise(ASHR, 15);
    ShortVector offsetC = EXACT.cast(leastC.sub(secondC).lanewise(ASHR, 2).add(close).max(far));
    ShortVector lossC = EXACT.cast(leastC.lanewise(ASHR, 1).min(offsetC));
    ShortVector cutC = EXACT.cast(secondC.lanewise(ASHR, 2).min(secondOffset));
    ShortVector peakC = leastC.add(secondC).sub(cutC);
    ShortVector floorC = leastC.sub(lossC);

    ShortVector one = EXACT.cast(ShortVector.broadcast(SHORTS, (short) 1));
    for (int edge = first; edge < end; edge += WIDE) {
      int at = firstMessage + edge * LANES;
      int write = writes[edge];
      ShortVector inA = EXACT.cast(ShortVector.fromArray(SHORTS, cells, at));
      ShortVector inB = EXACT.cast(ShortVector.fromArray(SHORTS, cells, at + LANES));
      ShortVector inC = EXACT.cast(ShortVector.fromArray(SHORTS, cells, at + 2 * LANES));
      ShortVector signA = inA.lanewise(ASHR, 15).lanewise(XOR, oddA).or(one);
      ShortVector messageA = EXACT.cast(peakA.sub(inA.abs()).max(floorA).mul(signA));
      ShortVector signB = inB.lanewise(ASHR, 15).lanewise(XOR, oddB).or(one);
      ShortVector messageB = EXACT.cast(peakB.sub(inB.abs()).max(floorB).mul(signB));
      ShortVector signC = inC.lanewise(ASHR, 15).lanewise(XOR, oddC).or(one);
      ShortVector messageC = EXACT.cast(peakC.sub(inC.abs()).max(floorC).mul(signC));
      messageA.intoArray(cells, at);
      messageB.intoArray(cells, at + LANES);
      messageC.intoArray(cells, at + 2 * LANES);
      ShortVector beliefA = EXACT.cast(inA.add(messageA));
      beliefA.intoArray(cells, write);
      EXACT.cast(inB.add(messageB)).intoArray(cells, write + LANES);
      EXACT.cast(inC.add(messageC)).intoArray(cells, write + 2 * LANES);
      if (repeat != 0) {
        beliefA.intoArray(cells, write + repeat);
      }
    }
  }
}
