package example;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class HammingTest {
  @Test
  void correctsAnyOneErrorInAnyWord() {
    OuterCode code = new HammingProvider().create(Settings.of(Map.of("words", 16)));
    byte[] info = new byte[code.infoBits()];
    for (int i = 0; i < info.length; i++) {
      info[i] = (byte) (((i / 4) >> (i % 4)) & 1);
    }
    byte[] codeword = new byte[code.length()];
    code.newEncoder().encode(info, codeword);

    for (int wrong = 0; wrong < 7; wrong++) {
      float[] softBits = new float[code.length()];
      for (int i = 0; i < softBits.length; i++) {
        softBits[i] = (codeword[i] == 0) == (i % 7 != wrong) ? 1 : -1;
      }
      byte[] decoded = new byte[code.infoBits()];
      code.newDecoder().decode(softBits, decoded);
      assertArrayEquals(info, decoded);
    }
  }
}
