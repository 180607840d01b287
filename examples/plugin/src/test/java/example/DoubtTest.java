package example;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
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
    assertThat(first).containsExactly(1, -1, 1, -1, -1, 1);

    first[1] = 0.25f;
    first[5] = -0.5f;
    decoder.receive(0, first, 1);
    encoder.feedback(0, first);
    float[] second = new float[2];
    encoder.send(1, second);
    decoder.receive(1, second, 1);
    float[] softBits = new float[6];
    decoder.decode(softBits);
    assertThat(code.widths()).containsExactly(3, 1);
    assertThat(softBits).containsExactly(2, -1.5f, 2, -2, -2, 1);
  }
}
