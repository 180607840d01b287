package backchannel.phy.payload;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.signal.RandomBits;
import backchannel.phy.RandomStreams;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class DatagramFormatTest {
  private static final long SEED = 7;

  private static ByteBuffer hex(String digits) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(digits));
  }

  /** The frame's body, with its whitening taken off and its CRC checked. */
  private static String body(long frame, byte[] info) {
    byte[] whitening = new byte[info.length];
    RandomBits.fill(SEED, RandomStreams.WHITENING, frame, whitening);
    byte[] bytes = new byte[info.length / 8];
    for (int i = 0; i < 8 * bytes.length; i++) {
      bytes[i / 8] = (byte) (2 * bytes[i / 8] + (info[i] ^ whitening[i]));
    }
    CRC32 crc = new CRC32();
    crc.update(bytes, 4, bytes.length - 4);
    assertThat(ByteBuffer.wrap(bytes).getInt()).isEqualTo((int) crc.getValue());
    return HexFormat.of().formatHex(bytes, 4, bytes.length);
  }

  @Test
  void smallDatagramsShareAFrameAndALargeOneGoesOnInTheNext() {
    DatagramFormat format = new DatagramFormat(8 * 14 + 3, SEED);
    byte[] info = new byte[8 * 14 + 3];
    ByteBuffer large = hex("0102030405");

    format.add(hex("aa"));
    format.add(hex(""));
    format.add(large);
    assertThat(format.hasRoom()).isFalse();
    format.seal(4, info);
    assertThat(body(4, info)).isEqualTo("c001aa" + "c000" + "8003010203");

    format.add(large);
    format.seal(5, info);
    assertThat(body(5, info)).isEqualTo("40020405" + "000000000000");
  }

  @Test
  void anyWrongBitOrAnotherFramesNumberIsFound() {
    DatagramFormat format = new DatagramFormat(115, SEED);
    byte[] info = new byte[115];
    format.add(hex("aa"));
    format.seal(4, info);

    assertThat(format.open(4, info)).isTrue();
    assertThat(format.open(5, info)).isFalse();
    for (int bit = 0; bit < info.length; bit++) {
      byte[] wrong = info.clone();
      wrong[bit] ^= 1;
      assertThat(format.open(4, wrong)).isFalse();
    }
  }

  @Test
  void aFrameLongerThanAHeaderCanSayTakesSeveralFragments() {
    DatagramFormat format = new DatagramFormat(8 * 50_000, SEED);
    byte[] info = new byte[8 * 50_000];
    for (ByteBuffer datagram = ByteBuffer.allocate(40_000); datagram.hasRemaining(); ) {
      format.add(datagram);
    }
    format.seal(0, info);
    ByteBuffer copy = ByteBuffer.allocate(format.bodyBytes());
    List<String> fragments = new ArrayList<>();

    assertThat(format.open(0, info)).isTrue();
    format.copyBody(copy);
    DatagramFormat.split(
        copy,
        (content, first, last) -> fragments.add(content.remaining() + " " + first + " " + last));

    assertThat(fragments)
        .containsExactly("16383 true false", "16383 false false", "7234 false true");
  }
}
