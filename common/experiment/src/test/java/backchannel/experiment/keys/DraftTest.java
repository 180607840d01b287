package backchannel.experiment.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Experiment;
import backchannel.experiment.Experiment.Stop;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DraftTest {
  private static final String DEFAULTS =
      """
      seed: 1
      outer: {code: wimax-ldpc, length: 2304, rate: 5/6, iterations: 100, early_stop: true}
      modulation: qpsk
      inner: {scheme: chance-love, rounds: 2, gamma: optimal, design: {}}
      forward:
        ebn0_db: 2.0
        jitter: 0
      feedback: {noise_variance: 0.01, jitter: 0}
      stream: {sample_rate: 1e6, transport: tcp}
      stop: {frames: 2000}
      """;

  @TempDir Path folder;

  /** A tilde stands for a line end. */
  private Draft file(String text) throws IOException {
    return Draft.read(Files.writeString(folder.resolve("e.yaml"), text.replace('~', '\n')));
  }

  private static Experiment resolve(Draft draft) {
    return draft.resolve(Catalog.builtIn());
  }

  @Test
  void theDefaultsAreThePapersExperiment() throws IOException {
    assertThat(resolve(file(DEFAULTS))).isEqualTo(Experiments.of());
    assertThat(resolve(file("# nothing yet~"))).isEqualTo(Experiments.of());
    String dependent =
        "{forward.delay: 1ms, feedback.delay: 1ms, stream: {clock: realtime, margin: 20ms}}";
    assertThat(ExperimentsTest.allGiven(resolve(file(dependent))))
        .isEqualTo(ExperimentsTest.allGiven(Experiments.of()));
  }

  @Test
  void namesAndUnitsMeanWhatTheySayInAnyLocale() throws IOException {
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      Draft typed =
          file(
              "MODULATION: 16-QAM~Outer: {Code: WIMAX_LDPC, Rate: 2/3a, Early-Stop: no}~"
                  + "Forward:~  EbN0_dB: 1,5 dB~  Delay: 250 µs~forward.fading.k_factor: 3~"
                  + "stream: {sample rate: 500 kS/s, clock: VIRTUAL}~seed: 9007199254740993");
      assertThat(Experiments.toYaml(Experiments.toJson(resolve(typed))))
          .contains(
              "modulation: 16qam\n",
              "rate: 2/3A\n",
              "early_stop: false\n",
              "ebn0_db: 1.5\n",
              "delay: 250us\n",
              "k_factor: 3.0\n",
              "sample_rate: 500000.0\n",
              "clock: virtual\n",
              "seed: 9007199254740993\n");
    } finally {
      Locale.setDefault(usual);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          seed: 1~forward:~  ebno_db: 3   | 3: unknown key 'forward.ebno_db'; did you mean 'forward.ebn0_db'?
          outer:~  lenght: 576            | 2: unknown key 'outer.lenght'; did you mean 'outer.length'?
          rounds: 3                       | 1: unknown key 'rounds'; did you mean 'inner.rounds'?
          inner: {q: [1]}                 | 1: unknown key 'inner.q'; it belongs to matrix, not to chance-love.
          stop: {when: 3}                 | 1: unknown key 'stop.when'; the keys here are frames, frame_errors, block_errors, duration.
          stop.frames: 1~stop:~ frames: 2 | 3: the key 'stop.frames' is given twice, first on line 1.
          outer: uncoded                  | 1: outer must hold keys, such as 'code: …', not 'uncoded'.
          forward:~  ebn0_db: .nan        | 2: forward.ebn0_db must be a number of dB, not '.nan'.
          forward:~  ebn0_db:             | 2: forward.ebn0_db has no value.
          forward: {ebn0_db: [1, 2]}      | 1: forward.ebn0_db must be one value, not a list.
          forward: {ebn0_db: 1, esn0_db: 1} | 1: forward.esn0_db and ebn0_db both set the noise
          feedback: {delay: 5}            | 1: feedback.delay must be a duration with its unit
          inner: {rounds: 65}             | 1: inner.rounds must be from 1 to 64, not '65'.
          inner: {gamma: best}            | 1: inner.gamma must be optimal, paper, follow or a number from 0 to 1
          seed: 18446744073709551615      | 1: seed must be from -9223372036854775808 to
          stream: {clock: virtual, transport: udp} | 1: stream.transport cannot be udp on the virtual clock
          forward: {send: 'tcp://h:1'}    | 1: forward.send has no effect without forward.medium: zmq.
          seed: 1~forward: {medium: zmq}  | 2: forward.send must be given.
          forward: {multipath: [{delay: 1ms}]} | 1: forward.multipath.delay may be up to 200 samples, and '1ms' is 1000.
          forward: {frequency_offset_hz: 6k}~stream.sample_rate: 10k | 1: forward.frequency_offset_hz must be from -5000 to 5000 Hz
          harq: {versions: []}            | 1: harq.versions must have 1 to 16 versions, not 0.
          stop: {duration: 0}             | 1: stop.duration must be more than 0.
          inner: {scheme: matrix, g: []}  | 1: inner.g must have 1 to 64 numbers, one for each round.
          harq.transmissions: 2~stream.schedule: fixed | 2: stream.schedule cannot be fixed with HARQ
          format: 2~experiment: {}        | 1: format 2 is not one that this version reads.
          """)
  void aFaultIsNamedWithItsLine(String text, String message) {
    assertThatThrownBy(() -> resolve(file(text)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("e.yaml, line " + message);
  }

  @ParameterizedTest
  @CsvSource({
    "seed=1, true, false",
    "forward.jitter=1ms, true, false",
    "stream.clock=virtual, false, false",
    "waveform.sync=pilots, false, false",
    "forward.loss=0.1, false, false",
    "feedback.loss=0.1, false, false",
    "harq.transmissions=2 waveform.sync=pilots forward.loss=0.1, true, true",
    "stream.schedule=fixed, false, false",
    "stream.schedule=adaptive, true, true",
    "stream.schedule=adaptive stream.clock=virtual forward.loss=0.1, true, true"
  })
  void theScheduleIsAdaptiveByDefaultWhereThatIsTheSameExperiment(
      String settings, boolean live, boolean inProcess) {
    Experiment experiment = Experiments.of(settings.split(" ", -1));
    assertThat(experiment.stream().adaptive()).isEqualTo(live);
    assertThat(experiment.inProcess().stream().adaptive()).isEqualTo(inProcess);
  }

  @Test
  void onlyAResultGetsTheScheduleThatAnEarlierReleaseRanOn() throws IOException {
    String keys = "experiment: {stream: {clock: realtime}}~";
    assertThat(resolve(file(keys + "format: 1")).stream().adaptive()).isFalse();
    assertThat(resolve(file(keys + "alternatives: []")).stream().adaptive()).isTrue();
    assertThat(resolve(file(keys + "format: 1").set("stream.schedule=null")).stream().adaptive())
        .isTrue();
  }

  @Test
  void aStoredExperimentSuppliesOnlyTheKeysThatAreNotGiven() throws IOException {
    JsonNode stored =
        Experiments.toJson(
            Experiments.of(
                "seed=7",
                "inner.rounds=3",
                "forward.ebn0_db=1",
                "forward.fading.k_factor=1",
                "stream.schedule=fixed"));
    Draft given = file("inner: {rounds: 4}~forward: {esn0_db: 5}").set("forward.fading=null");
    assertThat(resolve(given.over(stored)))
        .isEqualTo(
            ExperimentsTest.allGiven(
                Experiments.of(
                    "seed=7",
                    "inner.rounds=4",
                    "forward.esn0_db=5",
                    "stream.schedule=fixed",
                    "waveform.sync=pilots",
                    "inner.gamma=follow")));
  }

  @Test
  void anOverrideReplacesItsRival() throws IOException {
    Draft draft = file(DEFAULTS).set("forward.esn0_db=3").set("feedback.snr_db", "20");
    assertThat(resolve(draft)).isEqualTo(Experiments.of("forward.esn0_db=3", "feedback.snr_db=20"));
    assertThat(draft.names("forward.ebn0_db")).isFalse();
    assertThat(resolve(draft.set("forward.ebn0_db=2").set("feedback.noise_variance=0.01")))
        .isEqualTo(Experiments.of());
  }

  @Test
  void anotherCodeDropsTheFilesKeysInEitherOrder() throws IOException {
    String code = "outer.code=uncoded";
    String bits = "outer.info_bits=8";
    Draft draft = file(DEFAULTS).set("inner.scheme=repetition");
    Experiment expected = Experiments.of(code, bits, "inner.scheme=repetition");
    assertThat(resolve(draft.set(code).set(bits))).isEqualTo(expected);
    assertThat(resolve(draft.set(bits).set(code))).isEqualTo(expected);
    assertThatThrownBy(() -> resolve(draft.set("outer.length=576").set(code)))
        .hasMessageStartingWith("Command line: unknown key 'outer.length'");
    assertThatThrownBy(() -> resolve(file("outer: {lenght: 576}").set("outer.code=wimax-ldpc")))
        .hasMessageContaining("unknown key 'outer.lenght'");
  }

  @Test
  void anyStopKeyReplacesTheDefault() throws IOException {
    assertThat(Experiments.of("stop.duration=2s").stop())
        .isEqualTo(new Stop(null, null, null, 2_000_000_000L));
    Stop sweep = new Stop(100_000L, 100L, null, null);
    Draft cleared = file(DEFAULTS).set("stop.frames=null");
    assertThat(cleared.names("stop")).isFalse();
    assertThat(cleared.resolve(Catalog.builtIn(), sweep).stop()).isEqualTo(sweep);
    assertThat(resolve(file(DEFAULTS).set("stop={frame_errors: 5}")).stop())
        .isEqualTo(new Stop(null, 5L, null, null));
  }

  @Test
  void anEmptyOverrideIsNotTakenForTheDefault() {
    assertThatThrownBy(() -> Experiments.of("forward.ebn0_db=")).hasMessageContaining("no value");
    assertThatThrownBy(() -> Experiments.of("seed")).hasMessageContaining("KEY=VALUE");
  }

  @Test
  void aMatrixSchemeHasARoundForEachOfG() {
    assertThat(Experiments.of("inner.scheme=matrix", "inner.g=[1,0,0]").inner().rounds())
        .isEqualTo(3);
  }

  @Test
  void aDamagedFileIsReadOrRefusedButNeverCrashes() throws IOException {
    Random random = new Random(1);
    String junk = "{}[]:,&*!|>'\"%@#-?. \n\t\\<=0e";
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      StringBuilder text =
          new StringBuilder(
              trial % 2 == 0 ? DEFAULTS : Experiments.toJson(Experiments.of()).toString());
      for (int edit = 0; edit <= trial % 3; edit++) {
        int at = random.nextInt(text.length());
        text.replace(at, at + random.nextInt(4), "" + junk.charAt(random.nextInt(junk.length())));
      }
      try {
        resolve(file(text.toString()));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).contains("e.yaml").doesNotContain("\n");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(200);
  }

  @Test
  void anotherKindOfSchemeDropsTheFilesRoundsAndModulation() {
    Draft linear =
        Draft.of(Experiments.toJson(Experiments.of("modulation=16qam", "inner.rounds=3")));
    Experiment quantized = linear.set("inner.scheme=quantized-sk").resolve(Catalog.builtIn());
    assertThat(Experiments.toJson(quantized))
        .isEqualTo(Experiments.toJson(Experiments.of("inner.scheme=quantized-sk")));
    assertThat(Experiments.toJson(quantized).has("modulation")).isFalse();
    assertThat(
            Draft.of(Experiments.toJson(quantized))
                .set("inner.scheme=chance-love")
                .resolve(Catalog.builtIn()))
        .isEqualTo(ExperimentsTest.allGiven(Experiments.of()));
    assertThatThrownBy(() -> Experiments.of("inner.scheme=quantized-sk", "modulation=qpsk"))
        .hasMessageContaining("modulation does not go with quantized-sk");
    assertThatThrownBy(() -> Experiments.of("inner.scheme=quantized-sk", "inner.bits=49"))
        .hasMessageContaining("from 1 to 48");
  }
}
