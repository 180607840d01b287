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
 * <p>Each {@link MinStar#combine} waits for the one before, so three vectors, A, B and C, are
 * worked on at once. It is written out each time, as a vector that is passed to a method is
 * allocated unless the JIT compiler happens to inline that method.
 */
final class VectorMinStar extends VectorChecks {
  VectorMinStar(int beliefs, int[] reads, int[] writes) {
    super(beliefs, reads, writes);
  }

  @Override
  void update(int first, int end, int repeat, CheckRule rule) {
    ShortVector zero = EXACT.cast(ShortVector.zero(SHORTS));
    ShortVector reach = EXACT.cast(ShortVector.broadcast(SHORTS, REACH));
    ShortVector knee = EXACT.cast(ShortVector.broadcast(SHORTS, KNEE));
    ShortVector leastA = ShortVector.broadcast(SHORTS, Short.MAX_VALUE);
    ShortVector leastB = leastA;
    ShortVector leastC = leastA;
    ShortVector othersA = ShortVector.broadcast(SHORTS, rule.limit());
    ShortVector othersB = othersA;
    ShortVector othersC = othersA;
    ShortVector signsA = zero;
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
      ShortVector otherA = sizeA.max(EXACT.cast(leastA));
      ShortVector lesserA = otherA.min(EXACT.cast(othersA));
      ShortVector greaterA = EXACT.cast(otherA.max(EXACT.cast(othersA)));
      ShortVector nearA = EXACT.cast(lesserA.add(reach).sub(greaterA).max(zero));
      othersA = lesserA.sub(EXACT.cast(lesserA.min(knee).mul(nearA).lanewise(ASHR, SHIFT)));
      leastA = sizeA.min(EXACT.cast(leastA));
      signsA = inA.lanewise(XOR, EXACT.cast(signsA));

      ShortVector sizeB = inB.abs();
      ShortVector otherB = sizeB.max(EXACT.cast(leastB));
      ShortVector lesserB = otherB.min(EXACT.cast(othersB));
      ShortVector greaterB = EXACT.cast(otherB.max(EXACT.cast(othersB)));
      ShortVector nearB = EXACT.cast(lesserB.add(reach).sub(greaterB).max(zero));
      othersB = lesserB.sub(EXACT.cast(lesserB.min(knee).mul(nearB).lanewise(ASHR, SHIFT)));
      leastB = sizeB.min(EXACT.cast(leastB));
      signsB = inB.lanewise(XOR, EXACT.cast(signsB));

      ShortVector sizeC = inC.abs();
      ShortVector otherC = sizeC.max(EXACT.cast(leastC));
      ShortVector lesserC = otherC.min(EXACT.cast(othersC));
      ShortVector greaterC = EXACT.cast(otherC.max(EXACT.cast(othersC)));
      ShortVector nearC = EXACT.cast(lesserC.add(reach).sub(greaterC).max(zero));
      othersC = lesserC.sub(EXACT.cast(lesserC.min(knee).mul(nearC).lanewise(ASHR, SHIFT)));
      leastC = sizeC.min(EXACT.cast(leastC));
      signsC = inC.lanewise(XOR, EXACT.cast(signsC));
    }

    ShortVector oddA = EXACT.cast(signsA).lanewise(ASHR, 15);
    ShortVector peakA = EXACT.cast(leastA).add(EXACT.cast(othersA));
    ShortVector lesserA = EXACT.cast(EXACT.cast(leastA).min(EXACT.cast(othersA)));
    ShortVector greaterA = EXACT.cast(peakA.sub(lesserA));
    ShortVector nearA = EXACT.cast(lesserA.add(reach).sub(greaterA).max(zero));
    ShortVector floorA =
        lesserA.sub(EXACT.cast(lesserA.min(knee).mul(nearA).lanewise(ASHR, SHIFT)));

    ShortVector oddB = EXACT.cast(signsB).lanewise(ASHR, 15);
    ShortVector peakB = EXACT.cast(leastB).add(EXACT.cast(othersB));
    ShortVector lesserB = EXACT.cast(EXACT.cast(leastB).min(EXACT.cast(othersB)));
    ShortVector greaterB = EXACT.cast(peakB.sub(lesserB));
    ShortVector nearB = EXACT.cast(lesserB.add(reach).sub(greaterB).max(zero));
    ShortVector floorB =
        lesserB.sub(EXACT.cast(lesserB.min(knee).mul(nearB).lanewise(ASHR, SHIFT)));

    ShortVector oddC = EXACT.cast(signsC).lanewise(ASHR, 15);
    ShortVector peakC = EXACT.cast(leastC).add(EXACT.cast(othersC));
    ShortVector lesserC = EXACT.cast(EXACT.cast(leastC).min(EXACT.cast(othersC)));
    ShortVector greaterC = EXACT.cast(peakC.sub(lesserC));
    ShortVector nearC = EXACT.cast(lesserC.add(reach).sub(greaterC).max(zero));
    ShortVector floorC =
        lesserC.sub(EXACT.cast(lesserC.min(knee).mul(nearC).lanewise(ASHR, SHIFT)));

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
