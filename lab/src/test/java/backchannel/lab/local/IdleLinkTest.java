package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.payload.FrameSource;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

/** A link whose payload has nothing to send, for a while or at all. */
class IdleLinkTest {
  private static final long SECOND = 1_000_000_000;
  private static final String KEYS =
      "stream.schedule=adaptive outer.code=uncoded outer.info_bits=256 forward.esn0_db=15 stream.sample_rate=64k stream.transport=udp ";

  private static SimulatedLink simulate(String keys, LongUnaryOperator framesOffered) {
    LinkDesign link = LinkDesign.of(Experiments.of((KEYS + keys).split(" ")));
    SimulatedLink simulation =
        new SimulatedLink(link, new SimulatedLink.Trouble(0, 0, false, 0, 0, 0), 1);
    simulation.framesOffered = framesOffered;
    simulation.run();
    return simulation;
  }

  private static Result result(SimulatedLink simulation) {
    return simulation.measurement.finish(Result.Status.COMPLETED, null).result();
  }

  @Test
  void aRunThatCarriesNothingEndsOnTimeWithNulls() {
    SimulatedLink simulation = simulate("stop.duration=20s", nanos -> 0);
    Result result = result(simulation);

    assertThat(simulation.nanos()).isBetween(20 * SECOND, 21 * SECOND);
    assertThat(result.measured().ebn0Db()).isNull();
    assertThat(result.throughput().samplesPerS()).isCloseTo(64e3, withinPercentage(0.1));
    assertThat(result.warnings()).isEmpty();
    assertThat(Json.compact(result)).doesNotContain("NaN", "Infinity");
    assertThat(simulation.timeline).hasSizeBetween(200, 201);
  }

  @Test
  void pausesLowerTheRatesAndSpendNothing() {
    SimulatedLink paused =
        simulate(
            "stop.duration=20s", nanos -> nanos < 2 * SECOND ? 0 : nanos < 17 * SECOND ? 60 : 100);
    Result result = result(paused);
    Result busy = result(simulate("stop.frames=100", nanos -> Long.MAX_VALUE));

    assertThat(result.throughput().goodputBitsPerS())
        .isCloseTo(100 * 256 / 20.0, withinPercentage(0.2));
    assertThat(result.measured().bitsPerSample()).isEqualTo(busy.measured().bitsPerSample());
    assertThat(result.measured().ebn0Db()).isCloseTo(busy.measured().ebn0Db(), within(0.1));
    assertThat(result.warnings()).isEmpty();
    assertThat(paused.counter.tally().count(Count.RESENT)).isZero();
    for (int row = 0; row < 200; row++) {
      assertThat(paused.timeline.get(row).timeS()).isEqualTo(row / 10.0);
    }
    assertThat(paused.timeline.subList(40, 170)).allMatch(row -> row.frameP50Us() == null);
  }

  @Test
  void loneFramesAreNoSlowerThanThoseOfABusyLinkAndBlameNoMachine() {
    Result result =
        result(simulate("stop.duration=5s forward.delay=30ms", nanos -> nanos / (SECOND / 20)));
    Result busy = result(simulate("stop.frames=100 forward.delay=30ms", nanos -> Long.MAX_VALUE));

    assertThat(result.latencyUs().frame().max())
        .isLessThanOrEqualTo(busy.latencyUs().frame().max());
    assertThat(result.throughput().goodputBitsPerS()).isCloseTo(20 * 256, withinPercentage(3));
    assertThat(result.warnings()).isEmpty();
  }

  @Test
  void theVirtualClockWaitsForItsPayloadUntilTheDurationIsOver() {
    LinkDesign link =
        LinkDesign.of(
            Experiments.of((KEYS + "stream.sample_rate=1M stop.duration=300ms").split(" ")));
    PayloadSource nothing =
        frames ->
            new FrameSource() {
              @Override
              public boolean ready() {
                return false;
              }

              @Override
              public void fill(long frame, byte[] info) {}
            };
    long startNanos = System.nanoTime();

    Result result =
        new InProcessRun(link, new RunObserver() {}, () -> false, null)
            .carry(nothing, PayloadSink.TEST_BITS)
            .result();

    assertThat(System.nanoTime() - startNanos).isGreaterThan(299_000_000);
    assertThat(result.status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(result.slots().idle()).isZero();
    assertThat(result.warnings()).isEmpty();
  }
}
