package backchannel.receiver;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.FeedbackCode;
import backchannel.coding.signal.GaussianNoise;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.waveform.Attenuator;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * HARQ's receiver does the very same with a pool of slow decoders as with one that it calls itself.
 * The transmitter here heeds no stop signal, and repeats, drops and omits slots at random.
 */
class HeldAnswersTest {
  private static final int GROUPS = 120;
  private static final int AT_ONCE = 6;
  private static final int TRANSMISSIONS = 3;

  private final Journal journal =
      (Journal)
          Proxy.newProxyInstance(
              Journal.class.getClassLoader(),
              new Class<?>[] {Journal.class},
              (unused, entry, values) -> null);

  /** What a receiver sent, and what it told its payload. */
  private static final class Outputs implements SlotSink, Attenuator, FrameSink {
    final List<String> answers = new ArrayList<>();
    final List<String> frames = new ArrayList<>();
    final AirInterface air;
    final long delayNanos;
    double laterLevel = 1;
    double minLevel = 1;
    int maxHeld;

    Outputs(AirInterface air, long delayNanos) {
      this.air = air;
      this.delayNanos = delayNanos;
    }

    @Override
    public void slot(long index, float[] samples) {
      answers.add(index + " " + Arrays.hashCode(samples) + " " + laterLevel);
    }

    @Override
    public void lost(long index) {
      answers.add(index + " none " + laterLevel);
    }

    @Override
    public double level() {
      throw new AssertionError("The modulator's level is that of an earlier slot");
    }

    @Override
    public void setLaterLevel(double level) {
      laterLevel = level;
      minLevel = Math.min(minLevel, level);
    }

    @Override
    public int accept(long frame, byte[] decoded, byte[] sent) {
      LockSupport.parkNanos(frame % 3 * delayNanos);
      int errors = air.frames().testBits().accept(frame, decoded, sent);
      frames.add(frame + (errors == 0 ? " right" : " wrong"));
      return errors;
    }

    @Override
    public void abandon(long frame) {
      frames.add(frame + " abandoned");
    }
  }

  @ParameterizedTest
  @CsvSource({"1, true", "1, false", "2, true", "2, false"})
  void neitherAnswersNorFramesDependOnHowLongDecodingTakes(int rounds, boolean eager) {
    LinkDesign link =
        LinkDesign.of(
            Experiments.of(
                "outer={code: uncoded, info_bits: 256}",
                "inner.rounds=" + rounds,
                "harq.transmissions=" + TRANSMISSIONS,
                "forward.esn0_db=12",
                "waveform.sync=pilots",
                "stream={clock: virtual, margin: 8ms, slot_symbols: 1}"));
    AirInterface air = link.air();
    Outputs direct = new Outputs(air, 0);
    Outputs pooled = new Outputs(air, 300_000);

    receive(link, new FrameDecoder(air, direct, () -> 0, journal), direct, () -> {}, eager);
    try (DecoderPool pool =
        new DecoderPool(
            air,
            3,
            new FrameDelivery(air, pooled, () -> 0, journal),
            new DecoderPool.Caller(() -> {}, () -> {}, Throwable::printStackTrace))) {
      receive(link, pool, pooled, pool::wake, eager);
    }

    assertThat(pooled.answers).containsExactlyElementsOf(direct.answers);
    assertThat(pooled.frames).isEqualTo(direct.frames);
    assertThat(String.join(" ", direct.frames)).contains("right", "wrong", "abandoned");
    assertThat(direct.maxHeld).isZero();
    assertThat(pooled.maxHeld).isGreaterThan(1);
    assertThat(direct.minLevel).isLessThan(1);
  }

  /** A pool that is not {@code eager} is woken only when the receiver has to wait for it. */
  private void receive(
      LinkDesign link, GroupSink decoder, Outputs outputs, Runnable wake, boolean eager) {
    AirInterface air = link.air();
    InnerDecoding code = InnerDecoding.of(link);
    HeaderWriter feedback = new HeaderWriter(air.headers(), new HeaderLog(1), outputs);
    Receiver receiver =
        new Receiver(air, group -> code, journal, decoder, PowerWatch.NONE, feedback);
    GaussianNoise noise = new GaussianNoise(1, 1);
    long slot = 0;
    for (SlotHeader header : headers(air)) {
      float[] symbols = feedback.newSlot();
      if (header == null) {
        receiver.lost(slot++, new SlotHeader());
        continue;
      }
      if (!header.idle()) {
        fill(air, header, symbols);
      }
      float sigma = 0.2f + 0.15f * Math.floorMod(header.group(), 4);
      noise.add(slot * symbols.length, symbols, symbols.length, sigma);
      receiver.symbols(slot++, header, symbols, 2 * sigma * sigma);
      if (eager) {
        wake.run();
      }
      receiver.release();
      outputs.maxHeld = Math.max(outputs.maxHeld, (int) slot - outputs.answers.size());
    }
    while (outputs.answers.size() < slot) {
      wake.run();
      LockSupport.parkNanos(100_000);
      receiver.release();
    }
  }

  /** Null stands for a slot that is lost. */
  private static List<SlotHeader> headers(AirInterface air) {
    SplittableRandom random = new SplittableRandom(1);
    int steps = air.schedule().sequence().slots();
    List<SlotHeader> headers = new ArrayList<>();
    for (int first = 0; first < GROUPS; first += AT_ONCE) {
      int[] transmissions = random.ints(AT_ONCE, 1, TRANSMISSIONS + 1).toArray();
      for (int step = 0; step < TRANSMISSIONS * steps; step++) {
        for (int place = 0; place < AT_ONCE; place++) {
          for (int copy = random.nextInt(5) / 4; copy >= 0; copy--) {
            boolean sent = step < transmissions[place] * steps;
            headers.add(sent ? new SlotHeader().set(first + place, step) : new SlotHeader());
          }
        }
        headers.add(null);
      }
    }
    return headers;
  }

  private static void fill(AirInterface air, SlotHeader header, float[] symbols) {
    byte[][] payloads = air.frames().newPayloads();
    air.frames().testBits().fill(header.group(), payloads[0]);
    FeedbackCode.Encoder encoder = air.inner().newEncoder(air.layout().blocks());
    encoder.start(air.frames().newEncoder().encode(header.group(), 0, payloads));
    float[] values = new float[air.layout().values()];
    encoder.send(air.schedule().sequence().stage(header.step()).round(), values);
    air.layout().toSymbols(values, 0, symbols);
  }
}
