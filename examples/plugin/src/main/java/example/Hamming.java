package example;

import backchannel.coding.OuterCode;
import java.util.Map;

/** A frame of (7, 4) Hamming words. Each has four information bits, and then three checks. */
record Hamming(int words) implements OuterCode {
  @Override
  public int infoBits() {
    return 4 * words;
  }

  @Override
  public int length() {
    return 7 * words;
  }

  @Override
  public Map<String, Object> details() {
    return Map.of("minimum_distance", 3);
  }

  @Override
  public Encoder newEncoder() {
    return (info, codeword) -> {
      for (int w = 0; w < words; w++) {
        int message = 0;
        for (int i = 0; i < 4; i++) {
          message |= info[4 * w + i] << i;
        }
        unpack(word(message), codeword, 7 * w, 7);
      }
    };
  }

  @Override
  public Decoder newDecoder() {
    return (softBits, info) -> {
      for (int w = 0; w < words; w++) {
        unpack(likeliest(softBits, 7 * w), info, 4 * w, 4);
      }
    };
  }

  /** A soft bit is ln(P(0)/P(1)), so it is what a one in its place costs. */
  private static int likeliest(float[] softBits, int start) {
    int best = 0;
    double leastCost = 0;
    for (int message = 1; message < 16; message++) {
      int word = word(message);
      double cost = 0;
      for (int i = 0; i < 7; i++) {
        cost += ((word >> i) & 1) * (double) softBits[start + i];
      }
      if (cost < leastCost) {
        best = message;
        leastCost = cost;
      }
    }
    return best;
  }

  private static int word(int message) {
    return message
        | (parity(message & 0b1011) << 4)
        | (parity(message & 0b1101) << 5)
        | (parity(message & 0b1110) << 6);
  }

  private static int parity(int bits) {
    return Integer.bitCount(bits) & 1;
  }

  private static void unpack(int value, byte[] bits, int start, int count) {
    for (int i = 0; i < count; i++) {
      bits[start + i] = (byte) ((value >> i) & 1);
    }
  }
}
