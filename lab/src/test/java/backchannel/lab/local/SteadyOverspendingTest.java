package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.result.Result;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A short run has too few values to show 0.2 dB if they are Gaussian, but not if they are steady.
 */
class SteadyOverspendingTest {
  private static final String SHORT_RUN = "outer.info_bits=3 stop.frames=2000 forward.esn0_db=0";

  @Test
  void aConstantExcessAtTheTransmitterReplacesTheNominalLevel() {
    Result result = Links.run(Countdown.experiment(new Steady(0.2, 0), SHORT_RUN));
    assertThat(result.measured().replacesNominal()).isTrue();
    assertThat(result.warnings()).singleElement().asString().contains("spent 1.047 times");
  }

  @Test
  void aConstantExcessAtTheReceiverIsWarnedOf() {
    Result result = Links.run(Countdown.experiment(new Steady(0, 0.2), SHORT_RUN));
    assertThat(result.warnings()).singleElement().asString().contains("sent back 1.047 times");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void theScatterOfAGaussianCodeIsChance(int seed) {
    Result result =
        Links.run(
            "inner.scheme=quantized-sk inner.bits=3 inner.rounds=9 outer.code=uncoded "
                + SHORT_RUN
                + " seed="
                + seed);
    assertThat(result.warnings()).isEmpty();
  }

  /** One bit, sent twice. Both ends send at a constant level, so many dB over what they may. */
  private record Steady(double forwardDb, double feedbackDb)
      implements FeedbackCodeProvider, FeedbackCode {
    @Override
    public String name() {
      return "steady";
    }

    @Override
    public String description() {
      return "";
    }

    @Override
    public FeedbackCode create(Settings settings, ChannelQuality design) {
      return this;
    }

    @Override
    public int bits() {
      return 1;
    }

    @Override
    public List<Integer> widths() {
      return List.of(1, 1);
    }

    @Override
    public Encoder newEncoder(int blocks) {
      return new Encoder() {
        private byte[] bits;

        @Override
        public void start(byte[] group) {
          bits = group.clone();
        }

        @Override
        public void send(int round, float[] out) {
          for (int i = 0; i < blocks; i++) {
            out[i] = (float) Math.sqrt(Decibels.fromDb(forwardDb)) * (1 - 2 * bits[i]);
          }
        }

        @Override
        public void feedback(int round, float[] heard) {}
      };
    }

    @Override
    public Decoder newDecoder(int blocks, ChannelQuality channel) {
      return new Responder() {
        private float[] last;

        @Override
        public void start() {}

        @Override
        public void receive(int round, float[] heard, double noiseVariance) {
          last = heard.clone();
        }

        @Override
        public void answer(int round, float[] out) {
          Arrays.fill(
              out, (float) Math.sqrt(Decibels.fromDb(feedbackDb) * (1 + 1 / channel.rho())));
        }

        @Override
        public void decode(float[] softBits) {
          System.arraycopy(last, 0, softBits, 0, blocks);
        }
      };
    }
  }
}
