package example;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A first round with a value for each bit, and then rounds of one value, which repeats the bit
 * whose sum so far is the nearest to 0.
 *
 * <p>The receiver echoes, so the transmitter can keep the same sums. With noisy feedback the two
 * sometimes pick different bits, and that value then does harm.
 */
record Doubt(int bits, int rounds) implements FeedbackCode {
  @Override
  public List<Integer> widths() {
    return IntStream.range(0, rounds).mapToObj(round -> round == 0 ? bits : 1).toList();
  }

  @Override
  public Encoder newEncoder(int blocks) {
    Sums sums = new Sums(blocks, bits);
    byte[] message = new byte[blocks * bits];
    return new Encoder() {
      @Override
      public void start(byte[] group) {
        System.arraycopy(group, 0, message, 0, message.length);
        sums.start();
      }

      @Override
      public void send(int round, float[] out) {
        for (int i = 0; i < out.length; i++) {
          out[i] = 1 - 2 * message[sums.bitOf(round, i)];
        }
      }

      @Override
      public void feedback(int round, float[] heard) {
        sums.receive(round, heard, 1);
      }
    };
  }

  @Override
  public Decoder newDecoder(int blocks, ChannelQuality channel) {
    return new Sums(blocks, bits);
  }

  /** The soft bits so far. */
  private static final class Sums implements Decoder {
    private final int bits;
    private final float[] sums;

    Sums(int blocks, int bits) {
      this.bits = bits;
      sums = new float[blocks * bits];
    }

    /** The bit, among the whole group's, that a round's value carries. */
    int bitOf(int round, int value) {
      if (round == 0) {
        return value;
      }
      int weakest = value * bits;
      for (int bit = weakest + 1; bit < (value + 1) * bits; bit++) {
        weakest = Math.abs(sums[bit]) < Math.abs(sums[weakest]) ? bit : weakest;
      }
      return weakest;
    }

    @Override
    public void start() {
      Arrays.fill(sums, 0);
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      for (int i = 0; i < heard.length; i++) {
        sums[bitOf(round, i)] += (float) (2 * heard[i] / noiseVariance);
      }
    }

    @Override
    public void decode(float[] softBits) {
      System.arraycopy(sums, 0, softBits, 0, sums.length);
    }
  }
}
