package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.EXACT;
import static backchannel.coding.ldpc.VectorKernels.LANES;
import static backchannel.coding.ldpc.VectorKernels.SHORTS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ShortVector;

/** The {@link Correction} rule of {@link SerialLayers}, for one check in each lane. */
final class VectorMinSum extends VectorChecks {
  VectorMinSum(int beliefs, int[] reads, int[] writes) {
    super(beliefs, reads, writes);
  }

  @Override
  void update(int first, int end, int repeat, CheckRule rule) {
    Correction correction = (Correction) rule;
    ShortVector least = ShortVector.broadcast(SHORTS, correction.limit());
    ShortVector second = least;
    ShortVector signs = ShortVector.zero(SHORTS);
    for (int edge = first; edge < end; edge++) {
      int at = firstMessage + edge * LANES;
      ShortVector incoming =
          ShortVector.fromArray(SHORTS, cells, reads[edge])
              .sub(ShortVector.fromArray(SHORTS, cells, at));
      incoming = EXACT.cast(incoming);
      incoming.intoArray(cells, at);
      ShortVector size = incoming.abs();
      second = size.max(EXACT.cast(least)).min(EXACT.cast(second));
      least = size.min(EXACT.cast(least));
      signs = incoming.lanewise(XOR, EXACT.cast(signs));
    }
    least = EXACT.cast(least);
    second = EXACT.cast(second);
    signs = EXACT.cast(signs);
    ShortVector offset =
        least
            .sub(second)
            .lanewise(ASHR, 2)
            .add(correction.closeOffset())
            .max(correction.farOffset());
    ShortVector floor = least.sub(least.lanewise(ASHR, 1).min(offset));
    ShortVector peak =
        least.add(second).sub(second.lanewise(ASHR, 2).min(correction.secondOffset()));
    ShortVector one = EXACT.cast(ShortVector.broadcast(SHORTS, (short) 1));
    for (int edge = first; edge < end; edge++) {
      int at = firstMessage + edge * LANES;
      ShortVector incoming = EXACT.cast(ShortVector.fromArray(SHORTS, cells, at));
      ShortVector sign = signs.lanewise(XOR, incoming).lanewise(ASHR, 15).or(one);
      ShortVector message = peak.sub(incoming.abs()).max(floor).mul(sign);
      EXACT.cast(message).intoArray(cells, at);
      ShortVector belief = EXACT.cast(incoming.add(message));
      belief.intoArray(cells, writes[edge]);
      if (repeat != 0) {
        belief.intoArray(cells, writes[edge] + repeat);
      }
    }
  }
}
