package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.lab.local.SimulatedLink.Trouble;
import backchannel.phy.design.LinkDesign;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Datagrams through the real roles, on a fake clock. */
class DatagramLinkTest {
  private static final long MILLIS = 1_000_000;
  private static final long SECOND = 1000 * MILLIS;
  private static final Trouble CALM = new Trouble(0, 0, false, 0, 0, 0);

  /** A frame of 64 bytes in each slot of 2 ms, with no errors. */
  private static final String KEYS =
      "outer.code=uncoded outer.info_bits=512 inner.rounds=1 forward.esn0_db=20 stream.sample_rate=128k stream.transport=udp stream.schedule=adaptive ";

  /** Q(√(Es/N0)) is 2·10⁻⁴, so one such frame in ten is wrong. */
  private static final String NOISY = "forward.esn0_db=10.95 ";

  private static Result run(String keys, Trouble trouble, ScriptedTraffic traffic) {
    LinkDesign link = LinkDesign.of(Experiments.of((KEYS + keys).split(" ")));
    SimulatedLink simulation = new SimulatedLink(link, trouble, 1, traffic, traffic);
    simulation.run();
    return checked(simulation.measurement.finish(Result.Status.COMPLETED, null).result(), traffic);
  }

  /** Every run here outlasts its traffic. */
  private static Result checked(Result result, ScriptedTraffic traffic) {
    Result.Traffic counts = result.traffic();
    assertThat(counts.offered()).isEqualTo(traffic.size());
    assertThat(counts.delivered()).isEqualTo(traffic.delivered().size());
    assertThat(counts.inFlight()).isZero();
    assertThat(counts.delivered() + counts.lost() + counts.dropped()).isEqualTo(counts.offered());
    return result;
  }

  private static ScriptedTraffic mixedSizes(int count, long spacingNanos) {
    ScriptedTraffic traffic = new ScriptedTraffic();
    SplittableRandom random = new SplittableRandom(2);
    for (int i = 0; i < count; i++) {
      traffic.at(i * spacingNanos, 4 + random.nextInt(random.nextBoolean() ? 20 : 200));
    }
    return traffic;
  }

  @ParameterizedTest
  @ValueSource(strings = {"seed=1", "outer.info_bits=56", "outer.info_bits=99 stream.duplex=time"})
  void everySizeComesOutWhole(String keys) {
    ScriptedTraffic traffic = new ScriptedTraffic();
    IntStream.rangeClosed(0, 125).forEach(bytes -> traffic.at(0, bytes).at(0, 0));

    Result result = run("stream.queue=10s stop.duration=4s " + keys, CALM, traffic);

    assertThat(result.traffic().delivered()).isEqualTo(252);
    assertThat(result.traffic().bytesDelivered()).isEqualTo(125 * 126 / 2);
  }

  @Test
  void aDatagramThatHasBegunToLeaveOutlastsTheQueuesLimit() {
    ScriptedTraffic traffic = new ScriptedTraffic().at(0, 65_507).at(0, 8).at(2 * SECOND, 8);

    Result result = run("stop.duration=3s", CALM, traffic);

    assertThat(traffic.delivered()).containsExactly(0, 2);
    assertThat(result.traffic().dropped()).isEqualTo(1);
    assertThat(result.frames()).isEqualTo(1 + 65_507 / (64 - 4 - 2));
  }

  @Test
  void smallDatagramsShareFrames() {
    Result result = run("stop.duration=1s", CALM, new ScriptedTraffic().every(0, 600, 8));

    assertThat(result.frames()).isEqualTo(600 * (8 + 2) / (64 - 4));
  }

  @Test
  void aLoneDatagramTakesTheNextSlot() {
    ScriptedTraffic traffic = new ScriptedTraffic().every(50.3 * MILLIS, 20, 8);

    Result result = run("stop.duration=1.2s forward.delay=5ms", CALM, traffic);

    double[] delays = traffic.delays();
    // Up to a slot of waiting, and the simulation's step of 1 ms.
    assertThat(delays[0]).isGreaterThanOrEqualTo(5);
    assertThat(delays[19]).isLessThanOrEqualTo(5 + 2 + 1);
    assertThat(result.traffic().delayUs().max() / 1e3).isCloseTo(delays[19], within(0.01));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed=1",
        "stream.duplex=time",
        "forward.loss=0.2",
        NOISY + "harq.transmissions=4"
      })
  void theStatedRateIsWhatAnOverloadedLinkCarriesAndTheWaitIsBounded(String keys) {
    ScriptedTraffic flood = new ScriptedTraffic().every(4 * MILLIS, 1500, 170);

    Result.Traffic full = run("stream.queue=300ms stop.duration=7s " + keys, CALM, flood).traffic();

    assertThat(full.offeredBitsPerS()).isCloseTo(340e3, withinPercentage(0.01));
    assertThat(full.goodputBitsPerS()).isCloseTo(full.maxBitsPerS(), withinPercentage(2));
    assertThat(full.lost()).isZero();
    assertThat(full.dropped()).isPositive();
    assertThat(full.delayUs().p50()).isBetween(300e3, 360e3);
    assertThat(full.delayUs().max()).isLessThan(450e3);

    double nanos = 1e9 * 8 * 170 / (0.8 * full.maxBitsPerS());
    ScriptedTraffic steady = new ScriptedTraffic().every(nanos, 200, 170);
    assertThat(
            run("stream.queue=300ms stop.duration=4s " + keys, CALM, steady).traffic().delivered())
        .isEqualTo(200);
  }

  @Test
  void aLostFrameCostsOnlyItsOwnDatagramsAndHoldsUpNoOther() {
    ScriptedTraffic traffic = new ScriptedTraffic().every(3 * MILLIS, 600, 58);

    Result result = run(NOISY + "stop.duration=2s", CALM, traffic);

    assertThat(result.fer()).isBetween(0.07, 0.13);
    assertThat(result.traffic().lost()).isEqualTo(result.frameErrors());
    assertThat(result.traffic().delayUs().max()).isLessThan(5e3);
  }

  @Test
  void aFrameThatFailsItsLastTransmissionHoldsUpNoOther() {
    ScriptedTraffic traffic = new ScriptedTraffic().every(5 * MILLIS, 600, 55);

    Result result =
        run(NOISY + "harq.transmissions=2 harq.combining=none stop.duration=3.2s", CALM, traffic);

    // A frame whose only wrong bit is in HARQ's CRC still has its datagram whole.
    assertThat(result.traffic().lost()).isBetween(1L, result.frameErrors());
    assertThat(result.traffic().delayUs().max()).isLessThan(20e3);
  }

  @Test
  void nothingThatComesOutOfANoisyLinkIsDamaged() {
    Result result =
        run(NOISY + "stop.duration=4s forward.loss=0.1", CALM, mixedSizes(1000, 3 * MILLIS));

    assertThat(result.traffic().lost()).isBetween(100L, 300L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"seed=1", "stream.slot_symbols=600", "stream.duplex=time"})
  void withHarqNoneIsLostWhateverStallsOrGoesMissing(String keys) {
    Result result =
        run(
            NOISY
                + "harq.transmissions=4 forward.loss=0.05 feedback.loss=0.05 stream.queue=9s stop.duration=7s "
                + keys,
            new Trouble(2, 0.01, false, 0, 0, 0),
            mixedSizes(300, 12 * MILLIS));

    assertThat(result.count(Count.NACKS)).isGreaterThan(10);
    assertThat(result.traffic().delivered()).isEqualTo(300);
  }

  @ParameterizedTest
  @ValueSource(longs = {2, 30})
  void aMisreadNackCostsOneFrameOnABusyLinkOrOneThatFallsIdle(long spacingMillis) {
    ScriptedTraffic traffic = new ScriptedTraffic().every((double) spacingMillis * MILLIS, 150, 55);

    Result result =
        run(
            "harq.transmissions=2 harq.combining=none stream.queue=9s stop.duration=6s",
            new Trouble(0, 0, false, 0.3, 0.3, 0),
            traffic);

    assertThat(result.traffic().lost()).isPositive().isEqualTo(result.count(Count.NACKS_MISREAD));
  }

  @Test
  void theVirtualClockRunsOnUntilAMisreadNackIsFound() {
    String keys =
        "stream.transport=tcp harq.transmissions=2 harq.ack_symbols=1 feedback.noise_variance=1e4 stream.queue=1h stop.duration=1.2s";
    LinkDesign link = LinkDesign.of(Experiments.of((KEYS + NOISY + keys).split(" ")));
    ScriptedTraffic traffic = new ScriptedTraffic().every(0, 200, 55);

    Result result =
        new InProcessRun(link, new RunObserver() {}, () -> false, null)
            .carry(traffic, traffic)
            .result();

    assertThat(checked(result, traffic).count(Count.NACKS_MISREAD)).isPositive();
  }

  @Test
  void whatCameBeforeTheStreamIsDroppedAndToldApart() {
    ScriptedTraffic traffic = new ScriptedTraffic().at(-3 * SECOND, 8).at(-MILLIS, 8).at(0, 8);

    Result result = run("stop.duration=100ms", CALM, traffic);

    assertThat(traffic.delivered()).containsExactly(2);
    assertThat(result.warnings()).singleElement().asString().startsWith("2 datagrams came before");
  }

  @Test
  void theQueueIsBoundedInMemoryToo() {
    ScriptedTraffic large = new ScriptedTraffic().every(0, 200, 60_000);
    ScriptedTraffic many = new ScriptedTraffic().every(0, 70_000, 0);
    String keys = KEYS + "stream.queue=1h stop.frames=5";

    for (var flood : Map.of(large, (8 << 20) / 60_000, many, 1 << 16).entrySet()) {
      ScriptedTraffic traffic = flood.getKey();
      SimulatedLink simulation =
          new SimulatedLink(
              LinkDesign.of(Experiments.of(keys.split(" "))), CALM, 1, traffic, traffic);
      simulation.run();
      Result.Traffic counts = simulation.measurement.report().traffic();

      assertThat(counts.dropped()).isEqualTo(traffic.size() - flood.getValue());
      assertThat(counts.inFlight()).isEqualTo(flood.getValue() - counts.delivered());
    }
  }
}
