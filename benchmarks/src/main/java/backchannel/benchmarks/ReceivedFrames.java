package backchannel.benchmarks;

import backchannel.coding.OuterCode;
import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.RandomBits;

/** A ring of noisy BPSK frames: too many for a branch predictor to learn. */
final class ReceivedFrames {
  private final float[][] softBits = new float[256][];
  private int next;

  ReceivedFrames(OuterCode code, double ebn0Db) {
    byte[] info = new byte[code.infoBits()];
    byte[] codeword = new byte[code.length()];
    // A soft bit is Gaussian, with a variance of twice its mean.
    float mean = (float) (4 * Math.pow(10, ebn0Db / 10) * info.length / codeword.length);
    for (int frame = 0; frame < softBits.length; frame++) {
      RandomBits.fill(1, 0, frame, info);
      code.newEncoder().encode(info, codeword);
      float[] values = new float[codeword.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = codeword[i] == 0 ? mean : -mean;
      }
      new GaussianNoise(1, 1 + frame).add(0, values, values.length, (float) Math.sqrt(2 * mean));
      softBits[frame] = values;
    }
  }

  float[] next() {
    next = (next + 1) % softBits.length;
    return softBits[next];
  }
}
