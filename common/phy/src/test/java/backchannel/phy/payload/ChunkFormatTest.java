package backchannel.phy.payload;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import org.junit.jupiter.api.Test;

class ChunkFormatTest {
  private final LinkDesign link =
      LinkDesign.of(Experiments.of("outer.code=uncoded", "outer.info_bits=203"));
  private final byte[] info = new byte[203];

  @Test
  void anyOneWrongBitOrTheWrongFrameIsCaught() {
    ChunkFormat format = link.air().frames().chunks(1000);
    format.content(7).put((byte) 42);
    format.seal(99, 7, info);
    for (int bit = 0; bit < info.length; bit++) {
      info[bit] ^= 1;
      assertThat(format.open(99, info, 0)).isEqualTo(-1);
      info[bit] ^= 1;
    }
    assertThat(format.open(98, info, 0)).isEqualTo(-1);
    assertThat(format.open(99, info, 0)).isEqualTo(7);
    assertThat(format.content(7).get()).isEqualTo((byte) 42);
  }

  @Test
  void chunkNumbersGoOnPast32Bits() {
    ChunkFormat format = link.air().frames().chunks(1L << 40);
    long chunk = (1L << 33) + 5;
    format.seal(0, chunk, info);
    assertThat(format.open(0, info, chunk - 1000)).isEqualTo(chunk);
    assertThat(format.open(0, info, chunk + 1000)).isEqualTo(chunk);
  }

  @Test
  void windowSlidesInConstantMemory() {
    ChunkWindow window = new ChunkWindow();
    boolean right = true;
    for (long pair = 0; pair < 3_000_000; pair += 2) {
      right &= window.add(pair + 1) && !window.has(pair) && window.add(pair) && !window.add(pair);
    }
    assertThat(right).isTrue();
    assertThat(window.firstMissing()).isEqualTo(3_000_000);
  }
}
