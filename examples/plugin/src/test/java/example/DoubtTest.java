package example;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import java.util.List;
import org.junit.jupiter.api.Test;

class DoubtTest {
  @Test
  void laterRoundsRepeatTheWeakestBitOfEachBlock() {
    FeedbackCode code = new Doubt(3, 2);
    FeedbackCode.Encoder encoder = code.newEncoder(2);
    FeedbackCode.Decoder decoder = code.newDecoder(2, new ChannelQuality(1, 0));
    encoder.start(new byte[] {0, 1, 0, 1, 1, 0});
    decoder.start();
    float[] first = new float[6];
    encoder.send(0, first);
    assertArrayEquals(new float[] {1, -1, 1, -1, -1, 1}, first);

    first[1] = 0.25f;
    first[5] = -0.5f;
    decoder.receive(0, first, 1);
    encoder.feedback(0, first);
    float[] second = new float[2];
    encoder.send(1, second);
    decoder.receive(1, second, 1);
    float[] softBits = new float[6];
    decoder.decode(softBits);
    assertEquals(List.of(3, 1), code.widths());
    assertArrayEquals(new float[] {2, -1.5f, 2, -2, -2, 1}, softBits);
  }
}
