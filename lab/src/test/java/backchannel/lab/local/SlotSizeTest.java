package backchannel.lab.local;

import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.catalog.Catalog;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.phy.design.LinkDesign;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What shares a slot, what its header costs, and what of it is charged. */
class SlotSizeTest {
  private static final String SHORT_HARQ =
      "outer.code=uncoded outer.info_bits=128 harq.transmissions=2 inner.rounds=1 ";

  private static int slotSymbols(Result result) {
    return result.experiment().at("/stream/slot_symbols").asInt();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "outer.code=uncoded outer.info_bits=1920 inner.scheme=quantized-sk",
        "outer.code=nr-polar harq.transmissions=2",
        "forward.esn0_db=-6",
        "feedback.noise_variance=10"
      })
  void byDefaultAHeaderCostsAQuarterOfADecibelAtMost(String settings) {
    Experiment keys =
        Experiments.of((settings + " waveform.sync=pilots stream.schedule=adaptive").split(" "));
    LinkDesign link = LinkDesign.of(keys);
    double share =
        (double) link.air().headers().headerSymbols() / link.air().waveform().slotSymbols();

    assertThat(-10 * Math.log10(1 - share)).isBetween(0.1, 0.25);
    Experiment stored =
        Experiments.fromPeer(Experiments.toJson(link.experiment()), Catalog.builtIn());
    assertThat(stored.stream().slotSymbols()).isGreaterThan(768);
    assertThat(LinkDesign.of(stored).air().format()).isEqualTo(link.air().format());
  }

  /** The first releases shared no slot under HARQ, and had 768 symbols with pilots, or else 256. */
  @ParameterizedTest
  @CsvSource({
    "harq.transmissions=2 waveform.sync=pilots, 1",
    "waveform.sync=pilots stream.schedule=adaptive, 12",
    "waveform.sync=none, 4"
  })
  void aResultThatLacksTheKeyKeepsItsSlots(String settings, int frames) {
    ObjectNode result = Json.MAPPER.createObjectNode().put("format", Result.FORMAT);
    result.set(
        "experiment",
        Experiments.toJson(Experiments.of((settings + " outer.code=nr-polar").split(" "))));

    assertThat(LinkDesign.of(Draft.of(result).resolve(Catalog.builtIn())).air().layout().frames())
        .isEqualTo(frames);
  }

  @Test
  void roundingWithPilotsAndAHeaderWorksAt2Point1Db() {
    Result result =
        run(
            "outer.code=uncoded outer.info_bits=1920 inner.scheme=quantized-sk waveform.sync=pilots forward.ebn0_db=2.1 stream.schedule=adaptive stop.frames=320");

    assertThat(result.fer()).isLessThan(0.01);
  }

  @Test
  void shortFramesUnderHarqShareTheirPilotsAndHeader() {
    Result result =
        run(
            "outer.code=nr-polar harq.transmissions=2 waveform.sync=pilots forward.ebn0_db=6 stream.margin=1ms stop.frames=50");

    assertThat(result.frameErrors()).isZero();
    assertThat(slotSymbols(result)).isGreaterThan(768);
  }

  /** QPSK in one round has exactly power 1, and at 30 dB no frame is sent twice. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "waveform.sync=pilots stream.slot_symbols=1",
        "harq.ack_symbols=500",
        "outer.info_bits=28 harq.ack_symbols=1 forward.clock_offset_ppm=0.001 waveform.sync=none"
      })
  void silentRoomIsNotCharged(String settings) {
    Result result = run(SHORT_HARQ + "forward.ebn0_db=30 stop.frames=20 " + settings);

    assertThat(result.measured().ebn0Db()).isCloseTo(30, within(0.01));
  }

  /** With no combining, a frame is lost if both its tries fail, whatever its neighbours do. */
  @Test
  void framesThatShareAnAckAreSentAgainTogetherAndFailApart() {
    Result result =
        run(
            SHORT_HARQ
                + "stream.slot_symbols=256 harq.combining=none forward.esn0_db=8.5 stop.frames=6000");

    double once = 1 - Math.pow(1 - Links.q(Math.sqrt(Decibels.fromDb(8.5))), 128);
    long nacks = result.count(Count.NACKS);
    Links.assertShare(nacks, 1500, 1 - Math.pow(1 - once, 4));
    Links.assertShare(result.frameErrors(), 6000, once * once);
    assertThat(result.count(Count.ACKS)).isEqualTo(1500 - nacks);
    assertThat(result.harq().framesByTransmissions()).containsExactly(6000 - 4 * nacks, 4 * nacks);
    assertThat(slotSymbols(result)).isEqualTo(256);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "harq.transmissions=2 harq.ack_symbols=8 waveform.samples_per_symbol=2",
        "harq.transmissions=2 harq.ack_symbols=1 modulation=16qam waveform.samples_per_symbol=7",
        "stream.slot_symbols=1 waveform.samples_per_symbol=3",
        "harq.transmissions=2 harq.ack_symbols=1 modulation=16qam forward.clock_offset_ppm=0.001 waveform.sync=none"
      })
  void aFrameShorterThanAFilterGetsThrough(String settings) {
    Result result =
        run("outer.code=uncoded outer.info_bits=28 forward.esn0_db=15 stop.frames=20 " + settings);

    assertThat(result.frames()).isEqualTo(20);
    assertThat(result.frameErrors()).isZero();
    assertThat(result.count(Count.RESENT)).isZero();
  }
}
