package backchannel.coding.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.ChannelQuality;
import backchannel.coding.CodeProvider;
import backchannel.coding.InnerCode;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuardTest {
  private static final PluginFile JAR = new PluginFile("my.jar", "");
  private static final Settings NONE = Settings.of(Map.of());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          throws  | failed in encode: java.lang.AssertionError: oops.
          short   | gave the wrong length in encode: it must set all 4 values, and left index 3 unset.
          long    | failed in encode: java.lang.ArrayIndexOutOfBoundsException
          signs   | gave -1 in decode at index 0, which is not a bit.
          input   | changed its input in decode
          huge    | has infoBits 2 and length 2147483647
          null    | returned null from newDecoder.
          details | gave 'distance' in details
          """)
  void aFaultyOuterCodeIsNamed(String fault, String message) {
    assertThatThrownBy(() -> useOuter(fault))
        .isInstanceOf(PluginException.class)
        .hasMessageStartingWith("The plug-in outer code 'faulty' (my.jar) " + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          throws   | failed in feedback: java.lang.IllegalStateException: oops.
          nan      | gave NaN in send at index 0.
          silent   | gave the wrong length in respond
          input    | changed its input in receive
          infinite | gave Infinity in estimate at index 0.
          variance | gave the variance NaN in estimate.
          """)
  void aFaultyInnerCodeIsNamed(String fault, String message) {
    assertThatThrownBy(() -> useInner(fault))
        .isInstanceOf(PluginException.class)
        .hasMessageStartingWith("The plug-in inner scheme 'faulty' (my.jar) " + message);
  }

  @Test
  void soundCodesPassThrough() {
    assertThat(useOuter("none")).containsExactly(1, 1);
    assertThat(useInner("none")).containsExactly(0.5f, 0.5f);
  }

  private static byte[] useOuter(String fault) {
    OuterCode code = new GuardedOuterProvider(new Outer(fault), JAR).create(NONE);
    byte[] info = new byte[2];
    code.newEncoder().encode(info, new byte[4]);
    code.newDecoder().decode(new float[] {1, 2, 3, 4}, info);
    assertThat(code.details()).containsKey("distance");
    return info;
  }

  private static float[] useInner(String fault) {
    ChannelQuality channel = new ChannelQuality(1, 0);
    InnerCode code = new GuardedInnerProvider(new Inner(fault), JAR).create(NONE, 2, channel);
    float[] values = new float[2];
    code.newEncoder(2).send(0, values);
    code.newResponder(2).orElseThrow().respond(0, values, new float[2]);
    code.newEncoder(2).feedback(0, values);
    code.newDecoder(2, channel).receive(0, values, 1);
    assertThat(code.newDecoder(2, channel).estimate(values)).isInfinite();
    return values;
  }

  private abstract static class Faulty implements CodeProvider {
    private final String fault;

    Faulty(String fault) {
      this.fault = fault;
    }

    boolean is(String kind) {
      return fault.equals(kind);
    }

    @Override
    public String name() {
      return "faulty";
    }

    @Override
    public String description() {
      return "Has one fault";
    }
  }

  private static final class Outer extends Faulty implements OuterCodeProvider, OuterCode {
    Outer(String fault) {
      super(fault);
    }

    @Override
    public OuterCode create(Settings settings) {
      return this;
    }

    @Override
    public int infoBits() {
      return 2;
    }

    @Override
    public int length() {
      return is("huge") ? Integer.MAX_VALUE : 4;
    }

    @Override
    public Map<String, Object> details() {
      return Map.of("distance", is("details") ? Double.NaN : 2);
    }

    @Override
    public OuterCode.Encoder newEncoder() {
      return (info, codeword) -> {
        if (is("throws")) {
          throw new AssertionError("oops");
        }
        Arrays.fill(codeword, 0, is("short") ? 3 : is("long") ? 5 : 4, (byte) 0);
      };
    }

    @Override
    public OuterCode.Decoder newDecoder() {
      if (is("null")) {
        return null;
      }
      return (softBits, info) -> {
        Arrays.fill(info, (byte) (is("signs") ? -1 : 1));
        for (int i = 0; is("input") && i < softBits.length; i++) {
          softBits[i] = -softBits[i];
        }
      };
    }
  }

  private static final class Inner extends Faulty
      implements InnerCodeProvider,
          InnerCode,
          InnerCode.Encoder,
          InnerCode.Responder,
          InnerCode.Decoder {
    Inner(String fault) {
      super(fault);
    }

    @Override
    public InnerCode create(Settings settings, int rounds, ChannelQuality design) {
      return this;
    }

    @Override
    public InnerCode.Encoder newEncoder(int size) {
      return this;
    }

    @Override
    public Optional<Responder> newResponder(int size) {
      return Optional.of(this);
    }

    @Override
    public InnerCode.Decoder newDecoder(int size, ChannelQuality channel) {
      return this;
    }

    @Override
    public void start() {}

    @Override
    public void start(float[] symbols) {}

    @Override
    public void send(int round, float[] out) {
      Arrays.fill(out, is("nan") ? Float.NaN : 1);
    }

    @Override
    public void feedback(int round, float[] heard) {
      if (is("throws")) {
        throw new IllegalStateException("oops");
      }
    }

    @Override
    public void respond(int round, float[] heard, float[] out) {
      Arrays.fill(out, 0, is("silent") ? 0 : out.length, 1);
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      heard[0] *= is("input") ? 2 : 1;
    }

    @Override
    public double estimate(float[] symbols) {
      Arrays.fill(symbols, is("infinite") ? Float.POSITIVE_INFINITY : 0.5f);
      return is("variance") ? Double.NaN : Double.POSITIVE_INFINITY;
    }
  }
}
