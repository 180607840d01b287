package backchannel.lab.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.coding.ChannelQuality;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.theory.ChanceLove;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.lab.local.InProcessRun;
import backchannel.phy.design.LinkDesign;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import backchannel.transport.wire.FreePorts;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

/** A medium of the test's own, whose gain and noise are known. */
class OutsideMediumTest {
  private static final double ESN0_DB = 3;

  /** Adds noise of that variance to the samples, and scales them. */
  private static final class Medium implements AutoCloseable {
    private final String keys;
    private final Thread thread;
    private final Consumer<FloatBuffer> first;
    private final Consumer<FloatBuffer> last;
    private volatile boolean closed;

    Medium(String direction, double gain, double noiseVariance) throws Exception {
      this(direction, gain, noiseVariance, values -> {}, values -> {});
    }

    /** With a stage before the noise, and one at the end. Each changes a message's values. */
    Medium(
        String direction,
        double gain,
        double noiseVariance,
        Consumer<FloatBuffer> first,
        Consumer<FloatBuffer> last)
        throws Exception {
      this.first = first;
      this.last = last;
      String send = FreePorts.endpoint();
      CompletableFuture<Integer> port = new CompletableFuture<>();
      thread = new Thread(() -> relay(send, port, gain, Math.sqrt(noiseVariance / 2)));
      thread.start();
      keys =
          " %1$s.medium=zmq %1$s.send=%2$s %1$s.receive=tcp://127.0.0.1:%3$d"
              .formatted(direction, send, port.get());
    }

    private void relay(String send, CompletableFuture<Integer> port, double gain, double sigma) {
      SplittableRandom random = new SplittableRandom(1);
      try (ZContext context = new ZContext()) {
        ZMQ.Socket pull = context.createSocket(SocketType.PULL);
        ZMQ.Socket push = context.createSocket(SocketType.PUSH);
        push.bind("tcp://127.0.0.1:*");
        port.complete(Integer.valueOf(push.getLastEndpoint().replaceAll(".*:", "")));
        pull.setReceiveTimeOut(20);
        pull.setReconnectIVL(20);
        push.setSendTimeOut(5000);
        pull.connect(send);
        while (!closed) {
          byte[] message = pull.recv();
          if (message != null) {
            FloatBuffer values =
                ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
            first.accept(values);
            for (int i = 0; i < values.limit(); i++) {
              values.put(i, (float) (gain * (values.get(i) + sigma * random.nextGaussian())));
            }
            last.accept(values);
            push.send(message);
          }
        }
      }
    }

    @Override
    public void close() throws InterruptedException {
      closed = true;
      thread.join();
    }
  }

  /** Two paths, two samples apart, with a total power of 1. */
  private static Consumer<FloatBuffer> echo(double amplitude) {
    float[] line = new float[4];
    return values -> {
      for (int i = 0; i < values.limit(); i++) {
        float value = values.get(i);
        values.put(i, (float) (Math.sqrt(1 - amplitude * amplitude) * value + amplitude * line[0]));
        System.arraycopy(line, 1, line, 0, 3);
        line[3] = value;
      }
    };
  }

  /** GNU Radio's. */
  private static Consumer<FloatBuffer> agc(double rate) {
    float[] gain = {1};
    return values -> {
      for (int i = 0; i < values.limit(); i += 2) {
        values.put(i, gain[0] * values.get(i)).put(i + 1, gain[0] * values.get(i + 1));
        gain[0] += (float) (rate * (1 - Math.hypot(values.get(i), values.get(i + 1))));
      }
    };
  }

  private static Result run(String settings) {
    String all =
        "outer.code=uncoded outer.info_bits=2304 stream.clock=virtual forward.esn0_db="
            + ESN0_DB
            + " "
            + settings;
    try (LiveLink link = LiveLink.open()) {
      Result result = link.run(all.split(" +"));
      assertThat(result.error()).isNull();
      return result;
    }
  }

  /** With pilots 115,000 symbols show the noise, so 0.05 dB is nearly three deviations. */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource({"pilots, 1, 0.1, 800", "none, 2, 1, 150"})
  void aQuietMediumIsMeasuredAndCharged(String sync, int samplesPerSymbol, double gain, int frames)
      throws Exception {
    try (Medium medium =
        new Medium("forward", gain, samplesPerSymbol * Decibels.fromDb(-ESN0_DB - 0.25))) {
      Result result =
          run(
              "stop.frames="
                  + frames
                  + " inner.scheme=repetition waveform.sync="
                  + sync
                  + " waveform.samples_per_symbol="
                  + samplesPerSymbol
                  + medium.keys);
      assertThat(result.operatingPoint().esn0Db()).isCloseTo(ESN0_DB + 0.25, within(0.05));
      assertThat(result.operatingPoint().ebn0Db()).isCloseTo(result.ebn0Db() + 0.25, within(0.05));
      assertThat(result.inner().gainDb())
          .as("repetition gains nothing over itself")
          .isBetween(-0.2, 0.05);
      assertThat(result.warnings())
          .anyMatch(warning -> warning.matches("The forward medium is 0\\.[23]\\d dB quieter.*"));
    }
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource({"6, 1"})
  void aMeasuredDesignIsAsGoodAsTheRightOne(double wrongDb, double wrongSigma2) throws Exception {
    double n0 = Decibels.fromDb(-ESN0_DB);
    try (Medium out = new Medium("forward", 0.3, n0);
        Medium back = new Medium("feedback", 2, 0.01 * n0)) {
      Result result =
          run(
              "stop.frames=150 inner.rounds=3 waveform.sync=pilots inner.design.measure=true"
                  + " forward.esn0_db="
                  + (ESN0_DB + wrongDb)
                  + " feedback.noise_variance="
                  + wrongSigma2
                  + out.keys
                  + back.keys);
      double best = ChanceLove.optimal(3, new ChannelQuality(1 / n0, 0.01)).snr();
      assertThat(Decibels.toDb(result.inner().snrMeasured() / best)).isCloseTo(0, within(0.15));
      assertThat(result.inner().powerRatio()).isCloseTo(1, within(0.02));
      JsonNode design = result.experiment().at("/inner/design");
      assertThat(design.get("esn0_db").asDouble()).isCloseTo(ESN0_DB, within(0.2));
      assertThat(design.get("noise_variance").asDouble()).isCloseTo(0.01, withinPercentage(6));
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource({"-6, 0.0001"})
  void soItIsWhenTheKeysAreWrongTheOtherWay(double wrongDb, double wrongSigma2) throws Exception {
    aMeasuredDesignIsAsGoodAsTheRightOne(wrongDb, wrongSigma2);
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource({"pilots, 0.4, 0.001"})
  void echoesAndAnAgcAreNoNoise(String sync, double echo, double agcRate) throws Exception {
    try (Medium medium = new Medium("forward", 0.3, 0.1, echo(echo), agc(agcRate))) {
      Result result =
          run(
              "stop.frames=100 inner.scheme=repetition inner.rounds=1 waveform.sync="
                  + sync
                  + medium.keys);

      assertThat(result.measured().esn0Db()).isCloseTo(10, within(0.1));
      String warnings = result.warnings().toString();
      assertThat(warnings.contains("waveform.equalizer_taps")).as(warnings).isEqualTo(echo > 0);
      assertThat(warnings.contains("gain control")).as(warnings).isEqualTo(agcRate > 0);
    }
  }

  @ParameterizedTest
  @Tag("slow")
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource({"pilots, 0, 0", "pilots, 0.4, 0", "none, 0.4, 0", "none, 0.4, 0.001"})
  void norIsEitherAloneOrWithoutPilots(String sync, double echo, double agcRate) throws Exception {
    echoesAndAnAgcAreNoNoise(sync, echo, agcRate);
  }

  /** The probe is all of one magnitude, so the first sample of another is the stream's. */
  @ParameterizedTest
  @Tag("slow")
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(doubles = {-3, 3})
  void aGainThatChangesAfterTheProbeIsFollowed(double changeDb) throws Exception {
    Consumer<FloatBuffer> echo = echo(0.4);
    float amplitude = (float) Math.sqrt(Decibels.fromDb(changeDb));
    boolean[] changed = {false};
    Consumer<FloatBuffer> change =
        values -> {
          for (int i = 0; i < values.limit(); i += 2) {
            changed[0] |=
                Math.abs(Math.hypot(values.get(i), values.get(i + 1)) - 1) > 0.01
                    && values.get(i) != 0;
          }
          for (int i = 0; changed[0] && i < values.limit(); i++) {
            values.put(i, amplitude * values.get(i));
          }
        };
    try (Medium medium = new Medium("forward", 1, 0.1, change.andThen(echo), values -> {})) {
      // The estimate is high by as much as the medium may still hold, so that must be a small part.
      Result result =
          run(
              "stop.frames=2000 stream.margin=2ms modulation=16qam inner.scheme=repetition inner.rounds=1 waveform.sync=pilots"
                  + medium.keys);

      assertThat(result.measured().esn0Db()).isBetween(9.9 + changeDb, 10.15 + changeDb);
      assertThat(result.warnings()).anyMatch(warning -> warning.contains("faded or been adjusted"));
    }
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @CsvSource({
    "forward, transmitter, inner.design.esn0_db=25",
    "feedback, receiver, forward.gain_db=12 inner.rounds=1"
  })
  void overspendingTenfoldIntoItStopsTheRun(String direction, String end, String settings)
      throws Exception {
    try (Medium medium = new Medium(direction, 1, Decibels.fromDb(-ESN0_DB));
        LiveLink link = LiveLink.open()) {
      String keys =
          "stream.clock=virtual waveform.sync=none forward.esn0_db=3 " + settings + medium.keys;
      Result result = link.run(keys.split(" +"));

      assertThat(result.status()).isEqualTo(Result.Status.FAILED);
      assertThat(result.error())
          .contains(end + " failed", "times the power allowed into the outside " + direction);
    }
  }

  @Test
  void aMeasuredDesignIsTheSameInOneProcessAndRepeats() {
    Result live = run("stop.frames=50 inner.design.measure=true forward.quantizer.bits=2");
    assertThat(live.experiment().at("/inner/design/esn0_db").asDouble()).isLessThan(ESN0_DB - 0.5);
    Draft stored = Draft.of(live.experiment());
    for (Draft draft : List.of(stored, stored.set("inner.design={measure: true}"))) {
      LinkDesign link = LinkDesign.of(draft.resolve(Catalog.builtIn()));
      Result again =
          new InProcessRun(link, new RunObserver() {}, () -> false, null)
              .carry(PayloadSource.TEST_BITS, PayloadSink.TEST_BITS)
              .result();
      assertThat(again.experiment()).isEqualTo(live.experiment());
      assertThat(again.bitErrors()).isEqualTo(live.bitErrors());
    }
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @ValueSource(strings = {"pilots", "none"})
  void theNoiseOnTheWayBackIsMeasured(String sync) throws Exception {
    try (Medium medium = new Medium("feedback", 1, 0.02 * Decibels.fromDb(-ESN0_DB))) {
      Result result =
          run("stop.frames=200 feedback.noise_variance=0.04 waveform.sync=" + sync + medium.keys);
      // Five deviations of the power of 200 slots' 72 pilots are 4.2%.
      assertThat(result.measured().feedbackNoiseVariance()).isCloseTo(0.02, withinPercentage(4.2));
      assertThat(result.warnings())
          .anyMatch(
              warning ->
                  warning.startsWith("The feedback medium is") && warning.contains("quieter"));
    }
  }
}
