package backchannel.coding.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardedFeedbackProviderTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bits | has 0 bits in a block
          rounds | has 257 rounds
          width | has widths from 0 to 2
          answers | has 3 answer widths for 2 rounds
          negative | has answer widths from -1 to -1
          echo | has an answer of width 5 to round 0, whose width is 2. An echo cannot give that
          variable | is of variable length, but its decoder is no Stopper
          stopper | has a Stopper for its decoder, but its provider's variableLength is false
          rate | gave 1.5 in blockErrorRate
          message | changed its input in Encoder.start
          nan | gave NaN in send at index 0.
          throws | failed in feedback: java.lang.IllegalStateException: oops.
          input | changed its input in receive
          silent | gave the wrong length in answer
          infinite | gave Infinity in decode at index 0.
          """)
  void aFaultIsNamed(String fault, String message) {
    assertThatThrownBy(() -> use(fault))
        .isInstanceOf(PluginException.class)
        .hasMessageStartingWith("The plug-in inner scheme 'faulty' (my.jar) " + message);
  }

  @Test
  void aSoundCodePassesThrough() {
    assertThat(use("none")).containsExactly(3, 3);
  }

  private static float[] use(String fault) {
    ChannelQuality channel = new ChannelQuality(1, 0);
    FeedbackCode code =
        new GuardedFeedbackProvider(new Faulty(fault), new PluginFile("my.jar", ""))
            .create(Settings.of(Map.of()), channel);
    assertThat(code.blockErrorRate(1, channel)).hasValue(0.5);
    float[] values = new float[2];
    FeedbackCode.Encoder encoder = code.newEncoder(1);
    encoder.start(new byte[2]);
    encoder.send(0, values);
    encoder.feedback(0, values);
    FeedbackCode.Responder decoder = (FeedbackCode.Responder) code.newDecoder(1, channel);
    decoder.start();
    decoder.receive(0, values, 1);
    decoder.answer(0, values);
    decoder.decode(values);
    return values;
  }

  private record Faulty(String fault)
      implements FeedbackCodeProvider, FeedbackCode, FeedbackCode.Encoder, FeedbackCode.Responder {
    @Override
    public String name() {
      return "faulty";
    }

    @Override
    public String description() {
      return "Has one fault";
    }

    @Override
    public List<Key<?>> keys() {
      return List.of(Key.integer("rounds", 1, 1, 2, "Its own"));
    }

    @Override
    public FeedbackCode create(Settings settings, ChannelQuality design) {
      return this;
    }

    @Override
    public int bits() {
      return fault.equals("bits") ? 0 : 2;
    }

    @Override
    public List<Integer> widths() {
      return fault.equals("rounds")
          ? Collections.nCopies(257, 1)
          : List.of(2, fault.equals("width") ? 0 : 1);
    }

    @Override
    public List<Integer> answerWidths() {
      return switch (fault) {
        case "answers" -> List.of(1, 1, 1);
        case "negative" -> List.of(-1);
        case "echo" -> List.of(5);
        default -> widths();
      };
    }

    @Override
    public boolean variableLength() {
      return fault.equals("variable");
    }

    @Override
    public OptionalDouble blockErrorRate(int blocks, ChannelQuality channel) {
      return OptionalDouble.of(fault.equals("rate") ? 1.5 : 0.5);
    }

    @Override
    public FeedbackCode.Encoder newEncoder(int blocks) {
      return this;
    }

    @Override
    public FeedbackCode.Decoder newDecoder(int blocks, ChannelQuality channel) {
      Class<?> kind =
          fault.equals("echo") ? FeedbackCode.Decoder.class : FeedbackCode.Stopper.class;
      return fault.matches("echo|stopper")
          ? (FeedbackCode.Decoder)
              Proxy.newProxyInstance(
                  kind.getClassLoader(), new Class<?>[] {kind}, (decoder, method, values) -> null)
          : this;
    }

    @Override
    public void start() {}

    @Override
    public void start(byte[] bits) {
      bits[0] = (byte) (fault.equals("message") ? 1 : 0);
    }

    @Override
    public void send(int round, float[] out) {
      Arrays.fill(out, fault.equals("nan") ? Float.NaN : 1);
    }

    @Override
    public void feedback(int round, float[] heard) {
      if (fault.equals("throws")) {
        throw new IllegalStateException("oops");
      }
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      heard[0] *= fault.equals("input") ? 2 : 1;
    }

    @Override
    public void answer(int round, float[] out) {
      Arrays.fill(out, 0, fault.equals("silent") ? 1 : 2, 1);
    }

    @Override
    public void decode(float[] softBits) {
      Arrays.fill(softBits, fault.equals("infinite") ? Float.POSITIVE_INFINITY : 3);
    }
  }
}
