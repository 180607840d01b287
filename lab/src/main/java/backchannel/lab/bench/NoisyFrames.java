package backchannel.lab.bench;

import backchannel.coding.OuterCode;
import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.RandomBits;
import backchannel.coding.theory.Decibels;

/** Random frames as a decoder gets them from BPSK in Gaussian noise. No two are alike. */
public final class NoisyFrames {
  private final OuterCode.Encoder encoder;
  private final GaussianNoise noise = new GaussianNoise(1, 1);
  private final byte[] info;
  private final byte[] codeword;
  private final float[] softBits;
  private final float mean;
  private long frames;

  public NoisyFrames(OuterCode code, double ebn0Db) {
    encoder = code.newEncoder();
    info = new byte[code.infoBits()];
    codeword = new byte[code.length()];
    softBits = new float[code.length()];
    mean = (float) (4 * Decibels.fromDb(ebn0Db) * info.length / codeword.length);
  }

  /** The next frame's soft bits, in an array that the next call overwrites. */
  public float[] next() {
    RandomBits.fill(1, 0, frames, info);
    encoder.encode(info, codeword);
    for (int i = 0; i < softBits.length; i++) {
      softBits[i] = mean * (1 - 2 * codeword[i]);
    }
    // A soft bit is Gaussian, with a variance of twice its mean.
    noise.add(frames++ * softBits.length, softBits, softBits.length, (float) Math.sqrt(2 * mean));
    return softBits;
  }

  /** The information bits of the last frame. */
  byte[] info() {
    return info;
  }
}
