package backchannel.lab.local;

import static backchannel.lab.local.Links.assertShare;
import static backchannel.lab.local.Links.q;
import static backchannel.lab.local.Links.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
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

class HarqTest {
  private static final String UNCODED =
      "outer.code=uncoded outer.info_bits=128 inner.rounds=1 stop.frames=6000 ";

  /** The frames that were sent more than so many times. */
  private static long sentMoreThan(int times, Result result) {
    return result.harq().framesByTransmissions().stream().skip(times).mapToLong(n -> n).sum();
  }

  private static double uncodedFer(double snr) {
    return 1 - Math.pow(1 - q(Math.sqrt(snr)), 128);
  }

  /** AFF3CT's errors for the rate-1/2 WiMAX code of 576 bits, about 100 a point. */
  @ParameterizedTest
  @CsvSource({"2, 1.5, 0.105", "3, 1.5, 0.105"})
  void copiesFailAsOneDoesAtSoManyTimesTheSnr(int copies, double ebn0Db, double fer) {
    double esn0Db = ebn0Db + Decibels.toDb(0.5 / copies);
    Result result =
        run(
            "outer.length=576 outer.rate=1/2 outer.decoder=sum-product outer.iterations=100 modulation=bpsk inner.rounds=1 stop.frames=300 harq.transmissions=%d forward.esn0_db=%s"
                .formatted(copies, esn0Db));
    assertThat(result.fer())
        .isCloseTo(fer, within(3 * fer * Math.sqrt(1 / 100.0 + 1 / (300 * fer))));
  }

  @ParameterizedTest
  @CsvSource({"2, -2.9", "3, -5.1"})
  void incrementalRedundancyFailsAsTheLongerCodeDoes(int transmissions, double esn0Db) {
    String code =
        "outer.code=nr-ldpc outer.info_bits=400 outer.base_graph=2 outer.iterations=20 modulation=bpsk inner.rounds=1 stop.frames=1000 forward.esn0_db="
            + esn0Db;
    Result longer = run(code + " outer.length=" + 480 * transmissions);
    Result harq =
        run(
            code
                + " outer.length=480 harq.combining=incremental harq.versions=next harq.transmissions="
                + transmissions);
    double fer = longer.fer();
    assertThat(fer).isBetween(0.05, 0.6);
    assertThat(harq.fer()).isCloseTo(fer, within(4 * Math.sqrt(2 * fer * (1 - fer) / 1000)));
  }

  /** TS 38.212 §7.2.2 has base graph 2 up to A = 292, and up to 3824 at rates up to 0.67. */
  @ParameterizedTest
  @CsvSource({
    "316, 360, 24, 2",
    "317, 360, 24, 1",
    "3840, 7680, 16, 2",
    "3841, 7680, 16, 1",
    "3848, 7680, 24, 1",
    "694, 1000, 24, 2",
    "695, 1000, 24, 1"
  })
  void theBaseGraphIsChosenByThePayloadAlone(int infoBits, int length, int crcBits, int graph) {
    assertThat(baseGraph(nrHarq(infoBits, length, crcBits))).isEqualTo(graph);
  }

  @Test
  void aStoredResultKeepsTheBaseGraphThatItRanWith() {
    ObjectNode result = Json.MAPPER.createObjectNode().put("format", Result.FORMAT);
    result.set("experiment", Experiments.toJson(nrHarq(316, 360, 24)));
    assertThat(baseGraph(Draft.of(result).resolve(Catalog.builtIn()))).isEqualTo(2);

    result.withObject("/experiment/outer").remove("crc_bits");
    assertThat(baseGraph(Draft.of(result).resolve(Catalog.builtIn()))).isEqualTo(1);
  }

  private static Experiment nrHarq(int infoBits, int length, int crcBits) {
    return Experiments.of(
        "outer.code=nr-ldpc",
        "outer.info_bits=" + infoBits,
        "outer.length=" + length,
        "harq.transmissions=2",
        "harq.crc_bits=" + crcBits);
  }

  private static Object baseGraph(Experiment keys) {
    return LinkDesign.of(keys).air().frames().outer().details().get("base_graph");
  }

  @Test
  void withNoCombiningEachTransmissionFailsByItself() {
    Result result = run(UNCODED + "harq.transmissions=3 harq.combining=none forward.esn0_db=8.5");
    double once = uncodedFer(Decibels.fromDb(8.5));
    assertShare(sentMoreThan(1, result), 6000, once);
    assertShare(sentMoreThan(2, result), 6000, once * once);
    assertShare(result.frameErrors(), 6000, once * once * once);

    double transmissions = result.count(Count.SENT) / 6000.0;
    assertThat(result.bitsPerSample()).isEqualTo((128 - 24) / 64.0);
    assertThat(result.measured().goodputBitsPerSample())
        .isCloseTo(result.bitsPerSample() * (1 - result.fer()) / transmissions, within(1e-9));
    assertThat(result.operatingPoint().ebn0Db())
        .isCloseTo(result.ebn0Db() + Decibels.toDb(transmissions), within(1e-3));
  }

  @Test
  void theInnerCodeRunsAfreshInEachTransmission() {
    Result result = run(UNCODED + "inner.rounds=3 harq.transmissions=2 forward.esn0_db=-3");
    double snr = result.inner().snrPredicted();
    assertThat(uncodedFer(snr)).isGreaterThan(0.99);
    assertShare(result.frameErrors(), 6000, uncodedFer(2 * snr));
  }

  /** Two symbols of power 1 + N0 meet noise of σ²·N0. */
  @Test
  void verdictsAreMisreadAsQSays() {
    double esn0 = Decibels.fromDb(7.5);
    Result result =
        run(
            UNCODED
                + "harq.transmissions=4 harq.ack_symbols=2 forward.esn0_db=7.5 feedback.noise_variance=15");
    double misread = q(Math.sqrt(2 * 2 * (esn0 + 1) / 15));
    assertShare(result.count(Count.NACKS_MISREAD), result.count(Count.NACKS), misread);
    assertShare(result.count(Count.ACKS_MISREAD), result.count(Count.ACKS), misread);
    assertThat(result.count(Count.NACKS_MISREAD)).isGreaterThan(100);
    assertThat(result.frames()).isEqualTo(6000);
    // After four copies next to nothing is wrong, so a misread NACK is the only way to lose a
    // frame.
    assertThat(result.frameErrors() - result.count(Count.NACKS_MISREAD)).isBetween(0L, 3L);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("harq.ack_symbols"));
  }

  /** Of frames that are mere noise, one in 65,536 passes. */
  @Test
  void aShortCrcLetsSomeErrorsThrough() {
    Result result =
        run(
            UNCODED
                + "outer.info_bits=32 harq.crc_bits=16 harq.transmissions=16 harq.combining=none forward.esn0_db=-40 feedback.noise_variance=0 stream.margin=0 forward.delay=0 feedback.delay=0 stop.frames=16000");
    assertShare(result.count(Count.UNDETECTED_ERRORS), result.count(Count.SENT), 1.0 / 65536);
    assertThat(result.count(Count.UNDETECTED_ERRORS)).isPositive();
  }

  @Test
  void aShortFrameGoesWithPilotsAndPaysForNoEmptySymbol() {
    Result result =
        run(
            UNCODED
                + "waveform.sync=pilots stream.slot_symbols=1 harq.transmissions=2 forward.esn0_db=12 stop.frames=100");
    Result.Radio radio = result.radio();
    double share = 64.0 / result.slots().samples() + radio.pilotShare() + radio.headerShare();
    assertThat(result.frameErrors()).isZero();
    assertThat(result.measured().esn0Db()).isCloseTo(12 + Decibels.toDb(share), within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "stream.schedule=fixed | cannot be fixed with HARQ",
        "harq.combining=incremental | needs outer.code=nr-ldpc",
        "outer.info_bits=24 | CRC would take 24",
        "harq.crc_bits=8 | 16 or 24",
        "harq.versions=[0,4] | from 0 to 3",
        "harq.versions=[] | 1 to 16 versions",
        "harq.versions=last | or the word next"
      })
  void whatCannotWorkIsRefused(String setting, String words) {
    assertThatThrownBy(() -> run(UNCODED + "harq.transmissions=2 " + setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
  }
}
