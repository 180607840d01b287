package backchannel.coding.polar;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListDecoderTest {
  /** That is so if the code is one leaf, or if the list has room for every codeword. */
  @ParameterizedTest
  @CsvSource({
    "8, 8, 1",
    "8, 8, 3",
    "8, 8, 32",
    "8, 7, 1",
    "8, 7, 2",
    "8, 7, 8",
    "4, 3, 32",
    "64, 1, 1",
    "8, 5, 32",
    "16, 5, 32",
    "256, 5, 32"
  })
  void listsTheLikeliestCodewordsInOrder(int length, int messageBits, int listSize) {
    MotherCode code = new MotherCode(messageBits, new boolean[length]);
    List<long[]> all = IntStream.range(0, 1 << messageBits).mapToObj(n -> encode(code, n)).toList();
    ListDecoder decoder = new ListDecoder(code, listSize);
    Random random = new Random(1);
    for (int frame = 0; frame < 20; frame++) {
      double[] softBits =
          IntStream.range(0, length).mapToDouble(i -> random.nextGaussian()).toArray();
      decoder.decode(softBits);
      List<long[]> listed = new ArrayList<>();
      long[] codeword = new long[MotherCode.words(length)];
      while (decoder.takeLikeliest(codeword)) {
        listed.add(codeword.clone());
      }
      assertThat(listed)
          .containsExactlyElementsOf(
              all.stream()
                  .sorted(Comparator.comparingDouble(word -> cost(word, softBits)))
                  .limit(listSize)
                  .toList());
    }
  }

  private static long[] encode(MotherCode code, int number) {
    byte[] message = new byte[code.messageBits()];
    for (int i = 0; i < message.length; i++) {
      message[i] = (byte) ((number >> i) & 1);
    }
    long[] codeword = new long[MotherCode.words(code.length())];
    code.encode(message, codeword);
    return codeword;
  }

  private static double cost(long[] codeword, double[] softBits) {
    double cost = 0;
    for (int i = 0; i < softBits.length; i++) {
      cost += MotherCode.bit(codeword, i) * softBits[i];
    }
    return cost;
  }
}
