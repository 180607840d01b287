package backchannel.lab.local;

import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.theory.Decibels;
import backchannel.emulator.channel.ChannelModel;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.lab.local.SimulatedLink.Trouble;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.payload.TestBits;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import java.util.BitSet;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The two directions take turns: what is on the air when, and what that costs. */
class HalfDuplexTest {
  private static final String HALF = "stream.duplex=time ";
  private static final String LIGHT = "outer.code=uncoded outer.info_bits=2304 forward.esn0_db=15 ";
  private static final String HARQ = "harq.transmissions=3 ";

  private static Experiment keys(String settings) {
    return Experiments.of(settings.strip().split(" +"));
  }

  /** The samples that are not zero in what enters each direction, by their time. */
  private static Map<LinkDirection, BitSet> onAir(LinkDesign link) {
    Map<LinkDirection, BitSet> sent =
        Map.of(LinkDirection.FORWARD, new BitSet(), LinkDirection.FEEDBACK, new BitSet());
    FrameCounter counter = new FrameCounter(link);
    TestBits bits = link.air().frames().testBits();
    InProcessLink loop =
        new InProcessLink(
            link,
            bits,
            bits,
            counter,
            (direction, out) ->
                new SlotSink() {
                  final SlotSink model =
                      ChannelModel.of(ChannelSpec.of(link), direction, counter.meters(), out);

                  @Override
                  public void slot(long index, float[] samples) {
                    for (int i = 0; i < samples.length; i++) {
                      if (samples[i] != 0) {
                        sent.get(direction).set((int) (index * samples.length + i) / 2);
                      }
                    }
                    model.slot(index, samples);
                  }

                  @Override
                  public void lost(long index) {
                    model.lost(index);
                  }
                },
            direction -> new HeaderLog(1000));
    while (!counter.done()) {
      loop.step();
    }
    assertThat(counter.tally().frameErrors()).isZero();
    return sent;
  }

  /** The fewest samples of silence from one of the first set to a later one of the second. */
  private static int shortestGap(BitSet first, BitSet second) {
    return first.stream()
        .filter(time -> !first.get(time + 1) && second.nextSetBit(time) >= 0)
        .map(time -> second.nextSetBit(time) - time - 1)
        .min()
        .orElseThrow();
  }

  /** The receiver's time is the forward delay later, so the transmitter waits for both. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "stream.schedule=fixed",
        "stream.schedule=adaptive inner.rounds=3",
        HARQ + "inner.rounds=1 stream.turn=2ms",
        "waveform.samples_per_symbol=4 stream.schedule=adaptive",
        "waveform.sync=pilots waveform.samples_per_symbol=2",
        HARQ + "waveform.sync=pilots"
      })
  void neitherEndSendsInTheOthersTurnOrItsGuards(String settings) {
    String link = "stream.guard=1152us forward.delay=3ms feedback.delay=1608us stop.frames=40 ";
    Map<LinkDirection, BitSet> sent =
        onAir(LinkDesign.of(keys(HALF + LIGHT + link + settings).inProcess()));
    BitSet forward = sent.get(LinkDirection.FORWARD);
    BitSet feedback = sent.get(LinkDirection.FEEDBACK);
    assertThat(forward.intersects(feedback)).isFalse();
    assertThat(shortestGap(forward, feedback)).isGreaterThanOrEqualTo(1152);
    assertThat(shortestGap(feedback, forward)).isGreaterThanOrEqualTo(1152 + 3000 + 1608);
  }

  /** Each bit is wrong with the chance that the code's SNR in theory gives. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "stream.schedule=fixed",
        "stream.schedule=fixed inner.rounds=3 stream.turn=10.4ms",
        "stream.schedule=fixed inner.rounds=3 stream.turn=4.6ms",
        "stream.schedule=adaptive",
        "stream.schedule=adaptive inner.rounds=5 stream.turn=1ms stream.guard=0",
        "stream.schedule=adaptive forward.loss=0.1 feedback.loss=0.1"
      })
  void theErrorRateIsThatOfFullDuplex(String settings) {
    String link = "outer.code=uncoded outer.info_bits=2304 forward.esn0_db=-1 stop.frames=100 ";
    double snr = run(link + settings).inner().snrPredicted();
    Result result = run(HALF + link + settings);
    Links.assertShare(result.bitErrors(), 230_400, Links.q(Math.sqrt(snr)));
  }

  @Test
  void aShortAnswerIsMisreadAsOftenAsItsSymbolsSay() {
    Result result =
        run(
            HALF
                + HARQ
                + "outer.code=uncoded outer.info_bits=64 inner.rounds=1 forward.esn0_db=20 harq.ack_symbols=4 feedback.snr_db=-6 stop.frames=3000");
    Links.assertShare(
        result.count(Count.ACKS_MISREAD),
        result.count(Count.ACKS),
        Links.q(Math.sqrt(2 * 4 * Decibels.fromDb(-6))));
  }

  @ParameterizedTest
  @CsvSource({
    "stream.schedule=adaptive, 5",
    "stream.schedule=fixed, 4",
    HARQ + "inner.rounds=1, 1",
    HARQ + "inner.rounds=1 waveform.sync=pilots, 1",
    "stream.schedule=adaptive inner.scheme=repetition, 1"
  })
  void onlyAnEchoThatTheCodeTakesGetsASlotOfItsOwn(String settings, int slots) {
    Result.Turns turns = run(HALF + LIGHT + "stop.frames=20 " + settings).slots().turns();
    assertThat(turns.forward()).isEqualTo(8);
    assertThat(turns.feedback()).isEqualTo(slots);
  }

  @ParameterizedTest
  @ValueSource(strings = {"waveform.sync=none", "waveform.sync=pilots"})
  void openLoopOnATimetableKeepsTheAir(String settings) {
    String link = LIGHT + "inner.rounds=1 stop.frames=20 " + settings;
    Result result = run(HALF + link);
    assertThat(result.measured()).isEqualTo(run(link).measured());
    assertThat(result.warnings()).isEmpty();
  }

  /** The time that the frames took on a fake wall clock, against the goodput that is reported. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "stream.schedule=fixed",
        "stream.schedule=adaptive",
        "stream.schedule=adaptive inner.rounds=3",
        "stream.schedule=adaptive inner.rounds=5 stream.turn=2ms",
        "stream.schedule=adaptive forward.delay=5ms",
        HARQ + "inner.rounds=1",
        HARQ + "inner.rounds=2 stream.turn=1.8ms"
      })
  void theGoodputPaysForTheTurnsAndForNoMore(String settings) {
    String link =
        HALF + "outer.code=uncoded outer.info_bits=512 forward.esn0_db=15 stream.margin=2ms ";
    double[] seconds = new double[2];
    for (int i = 0; i < 2; i++) {
      Experiment keys = keys(link + settings + " stop.frames=" + (1 + i) * 1500);
      SimulatedLink simulation =
          new SimulatedLink(LinkDesign.of(keys), new Trouble(0, 0, false, 0, 0, 0), 1);
      assertThat(simulation.run().count(Count.RESENT)).isZero();
      seconds[i] = simulation.now / 1e9;
    }
    Result result = run(link + settings + " stop.frames=50");
    double bitsPerSample = 1500.0 * result.bits() / 50 / (1e6 * (seconds[1] - seconds[0]));
    assertThat(result.measured().goodputBitsPerSample() / bitsPerSample).isCloseTo(1, within(0.02));
    assertThat(result.throughput().goodputBitsPerS() / result.throughput().samplesPerS())
        .isCloseTo(bitsPerSample, within(0.02 * bitsPerSample));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed=1",
        "forward.delay=50ms",
        "stream.sample_rate=20M",
        "stream.guard=5ms waveform.sync=pilots",
        "outer.code=uncoded inner.scheme=quantized-sk"
      })
  void theDefaultTurnsLeaveTheTransmitterFourTenthsOfTheTime(String settings) {
    LinkDesign link = LinkDesign.of(keys(HALF + "stream.schedule=adaptive " + settings));
    assertThat(link.air().schedule().turns().forward().share()).isBetween(0.41, 2.0 / 3);
    Experiment stored =
        Experiments.fromPeer(Experiments.toJson(link.experiment()), Catalog.builtIn());
    assertThat(stored.stream().turnNanos()).isNotNull();
    assertThat(LinkDesign.of(stored).air().format()).isEqualTo(link.air().format());
  }

  /** A turn's first and last pulses lie outside its slots, and are paid for all the same. */
  @ParameterizedTest
  @ValueSource(strings = {"waveform.sync=pilots", "stream.slot_symbols=16"})
  void theEdgesOfATurnAreCharged(String settings) {
    Result result =
        run(
            HALF
                + "outer.code=uncoded outer.info_bits=32 inner.rounds=1 stream.schedule=adaptive waveform.samples_per_symbol=2 forward.esn0_db=15 stream.turn=1us stop.frames=400 "
                + settings);
    assertThat(result.measured().esn0Db()).isCloseTo(15, within(0.01));
  }

  @Test
  void aMeasuredDesignHearsBothDirections() {
    Result result =
        run(
            HALF
                + "outer.code=uncoded forward.esn0_db=5 feedback.noise_variance=0.1 waveform.sync=pilots inner.design.measure=true stop.frames=10");
    assertThat(result.experiment().at("/inner/design/noise_variance").asDouble())
        .isCloseTo(0.1, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({
    "forward.medium=zmq forward.send=tcp://127.0.0.1:1 forward.receive=tcp://127.0.0.1:2, no timestamps",
    "forward.medium=radio forward.carrier_hz=1e9 forward.tx.device=a forward.rx.device=b forward.tx.gain_db=1 forward.rx.gain_db=1, both directions go by radio",
    "stream.turn=60s, the limit is 32768"
  })
  void whatCannotTakeTurnsIsRefused(String settings, String reason) {
    assertThatThrownBy(() -> LinkDesign.of(keys(HALF + settings)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }
}
