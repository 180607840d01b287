package backchannel.transport.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.slot.SlotSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CaptureTest {
  private static final double RATE = 1e5;
  private static final int BLOCK = 1000;
  private static final int BUFFER = 300;

  private final Random random = new Random(1);
  private final List<String> delivered = new ArrayList<>();
  private boolean timestamps = true;
  private boolean streaming;
  private boolean dead;
  private long time = 5_000_000;
  private long first;
  private int dropNext;

  /** Noise of power 0.02 around a DC offset, and then samples whose I is their number. */
  private final class Input implements RadioInput {
    @Override
    public int read(float[] samples, long timeoutNanos) {
      if (dead) {
        time += (long) (timeoutNanos * RATE / 1e9);
        return 0;
      }
      if (dropNext > 0) {
        time += dropNext;
        dropNext = 0;
        return OVERFLOW;
      }
      for (int i = 0; i < BUFFER; i++, time++) {
        samples[2 * i] =
            streaming ? (float) (time - first) : (float) (0.3 + 0.1 * random.nextGaussian());
        samples[2 * i + 1] = streaming ? 0 : (float) (0.1 * random.nextGaussian());
      }
      return BUFFER;
    }

    @Override
    public long readTime() {
      return timestamps ? time - BUFFER : NO_TIME;
    }

    @Override
    public String hardware() {
      return "fake";
    }

    @Override
    public double gainDb() {
      return 0;
    }

    @Override
    public int bufferSamples() {
      return BUFFER;
    }

    @Override
    public void activate() {}

    @Override
    public void deactivate() {}
  }

  private final SlotSink sink =
      new SlotSink() {
        @Override
        public void slot(long index, float[] samples) {
          delivered.add(index + ": " + (int) samples[0] + " to " + (int) samples[2 * BLOCK - 2]);
        }

        @Override
        public void arriving(float[] samples, int count) {
          delivered.add(count + " up to " + (int) samples[2 * count - 2]);
        }

        @Override
        public void lost(long index) {
          delivered.add(index + " lost");
        }
      };

  private final Capture capture =
      new Capture(
          new Input(), RATE, BLOCK, 0, Duplexer.TWO_CARRIERS, () -> (long) (time * 1e9 / RATE));

  private void start() {
    capture.activate();
    while (!capture.ready()) {
      capture.step();
    }
    streaming = true;
    first = time;
    capture.start();
  }

  private void read(int buffers) {
    for (int i = 0; i < buffers; i++) {
      capture.step();
    }
  }

  private void deliver() {
    while (capture.deliver(sink)) {}
  }

  @Test
  void theSilencesNoiseIsMeasuredWithoutItsDcOffset() {
    start();
    assertThat(capture.report().noise()).isCloseTo(0.02, within(0.02 * 5 * Math.sqrt(2 / RATE)));
  }

  @Test
  void theStartOfABlockIsShownAsSoonAsItHasCome() {
    start();
    read(4);
    deliver();
    deliver();
    assertThat(delivered).containsExactly("0: 0 to 999", "200 up to 1199");
  }

  @Test
  void withTimestampsAnOverflowLosesBlocksAndTheRestKeepTheirTimes() {
    start();
    read(4);
    dropNext = 2100;
    read(7);
    deliver();
    assertThat(delivered)
        .startsWith("0: 0 to 999", "1: 1000 to 0", "2 lost", "3 lost", "4: 4000 to 4999");
    assertThat(capture.report().overflows()).isEqualTo(1);
  }

  @Test
  void withoutThemItIsCountedAndTheStreamSlips() {
    timestamps = false;
    start();
    read(4);
    dropNext = 2100;
    read(4);
    deliver();
    assertThat(delivered).startsWith("0: 0 to 999", "1: 1000 to 4099");
    assertThat(capture.report().overflows()).isEqualTo(1);
  }

  @Test
  void aDataLoopThatIsOverASecondBehindLosesBlocksAndNeverGetsWrongOnes() {
    start();
    read(500);
    deliver();
    read(10);
    deliver();
    assertThat(delivered).hasSize(153).contains("149 lost").endsWith("152: 152000 to 152999");
    for (int block = 0; block < 153; block++) {
      assertThat(delivered.get(block))
          .isIn(block + " lost", block + ": " + block * BLOCK + " to " + (block * BLOCK + 999));
    }
    assertThat(capture.report().overflows()).isEqualTo(1);
  }

  @Test
  void aRadioThatOnlyTimesOutFailsTheRun() {
    start();
    dead = true;
    assertThatThrownBy(() -> read(30))
        .isInstanceOf(RunFailedException.class)
        .hasMessageContaining("fake has given no samples");
  }
}
