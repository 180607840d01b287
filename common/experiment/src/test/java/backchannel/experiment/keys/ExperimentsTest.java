package backchannel.experiment.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.BinaryFile;
import backchannel.coding.Key;
import backchannel.coding.catalog.Catalog;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.Experiment.Stop;
import backchannel.experiment.Impairments;
import backchannel.experiment.Profile;
import backchannel.experiment.Sections;
import backchannel.experiment.document.Documents;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Json;
import backchannel.experiment.document.Node;
import backchannel.experiment.store.Migration;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExperimentsTest {
  private static final Catalog CATALOG = Catalog.builtIn();

  @TempDir Path folder;

  private Experiment read(String text) throws IOException {
    return Draft.read(Files.writeString(folder.resolve("saved"), text)).resolve(CATALOG);
  }

  /** The canonical form names every key, so none is left to a default. */
  static Experiment allGiven(Experiment experiment) {
    return Sections.create(
        Experiment.class,
        part -> part.name().equals("defaulted") ? List.of() : part.valueIn(experiment));
  }

  private void assertSurvivesEveryForm(Experiment keys) throws IOException {
    // A result has what the link's design filled in.
    Experiment typed = keys.with("stream.slot_symbols", 300);
    JsonNode json = Experiments.toJson(typed);
    assertThat(Json.MAPPER.readTree(json.toString())).isEqualTo(json);
    Experiment experiment = allGiven(typed);
    assertThat(Experiments.fromPeer(json, CATALOG)).isEqualTo(experiment);
    assertThat(read(Experiments.toYaml(json))).isEqualTo(experiment);
    assertThat(read("{\"format\": 1, \"fer\": null, \"experiment\": " + json + "}"))
        .isEqualTo(experiment);
  }

  @Test
  void everyKeySurvives() throws IOException {
    Experiment experiment =
        Experiments.of(
            "seed=-9223372036854775807",
            "outer={code: convolutional, info_bits: 9, polynomials: [0171, 133]}",
            "modulation=8psk",
            "inner={scheme: matrix, F: [[0, 0], [-0.1, 0]], g: [0.8, 0.6], q: [1e-9, 1]}",
            "inner.design={esn0_db: 0.30000000000000004, noise_variance: 0}",
            "forward={esn0_db: -1, delay: 1.000001s, jitter: 3ns, loss: 0.5, gain_db: 1}",
            "forward.iq_imbalance={gain_db: 2, phase_deg: 3}",
            "forward.fading={k_factor: 4, doppler_hz: 5}",
            "forward.quantizer={bits: 6, headroom_db: 7}",
            "forward.interference={recording: 'a: #b.sigmf-meta', power_db: -8}",
            "feedback={snr_db: 9, phase_deg: 10, frequency_offset_hz: 11, clock_offset_ppm: 12}",
            "feedback.dc_offset_db=-13",
            "forward={phase_noise_hz: 14, amplifier: {backoff_db: 15, smoothness: 16}}",
            "forward.multipath=[{delay: 17ns, k_factor: 18}]",
            "feedback={profile: tdl-b, delay_spread: 19ns}",
            "feedback={medium: zmq, send: 'tcp://*:1', receive: 'tcp://[::1]:2'}",
            "stream={sample_rate: 1234567.8, margin: 1min, transport: udp}",
            "waveform={sync: pilots, samples_per_symbol: 2}",
            "stop={frames: 1e12, frame_errors: 3, duration: 1h}");
    String recording = Path.of("a: #b.sigmf-meta").toAbsolutePath().toString();
    assertThat(experiment.forward().direction())
        .isEqualTo(
            new Direction(
                1_000_001_000,
                3,
                0.5,
                new Impairments(
                    1,
                    0,
                    0,
                    0,
                    14,
                    0,
                    null,
                    new Impairments.IqImbalance(2, 3),
                    false,
                    new Impairments.Fading(4, 5),
                    new Impairments.Quantizer(6, 7),
                    new Impairments.Interference(recording, -8),
                    new Impairments.Amplifier(15, 16),
                    null,
                    100,
                    null,
                    List.of(new Impairments.Echo(17, 0, 0, 18.0))),
                Direction.Medium.MODEL,
                null,
                null,
                null));
    assertThat(experiment.feedback().direction().impairments())
        .isEqualTo(
            new Impairments(
                0,
                10,
                11,
                0,
                0,
                12,
                -13.0,
                null,
                false,
                new Impairments.Fading(0, 10),
                null,
                null,
                null,
                Profile.TDL_B,
                19,
                null,
                List.of()));
    assertThat(Experiments.toJson(experiment).at("/outer/polynomials/0").asText())
        .isEqualTo("0171");
    assertSurvivesEveryForm(experiment);
    assertSurvivesEveryForm(Experiments.of("inner.gamma=1e-5"));
  }

  @Test
  void theCanonicalFormHasTheKeysInForceAndNoOthers() {
    JsonNode json =
        Experiments.toJson(
            Experiments.of(
                "harq={transmissions: 2, versions: [1]}",
                "forward={medium: zmq, send: 'tcp://a:1', receive: 'tcp://a:2'}",
                "feedback={medium: model, level_db: 3}"));
    assertThat(json.get("harq").fieldNames())
        .toIterable()
        .containsExactly("transmissions", "combining", "crc_bits", "ack_symbols");
    assertThat(json.get("waveform").has("equalizer_taps")).isTrue();
    assertThat(json.at("/inner/design").toString()).isEqualTo("{\"measure\":false}");
    assertThat(json.get("forward").has("level_db")).isTrue();
    assertThat(json.get("feedback").has("level_db")).isFalse();
  }

  @Test
  void changingOneKeyRemovesItsRivalAndWhatIsNoLongerInForce() {
    Experiment outside =
        Experiments.of(
            "forward={medium: zmq, send: 'tcp://a:1', receive: 'tcp://a:2', gain_db: 3}");
    assertThat(outside.with("forward.medium", Direction.Medium.MODEL).with("forward.esn0_db", 5.0))
        .isEqualTo(Experiments.of("forward={esn0_db: 5, gain_db: 3}"));
    assertThatThrownBy(() -> outside.with("forward.gain", 1.0)).hasMessageContaining("has no gain");
  }

  @Test
  void aStoredExperimentGetsTheKeysThatItsReleaseLacked() {
    Experiment full =
        Experiments.of(
            "outer.code=convolutional",
            "forward={esn0_db: 1, medium: zmq, send: 'tcp://a:1', receive: 'tcp://a:2'}",
            "feedback.multipath=[{delay: 0}]",
            "waveform.sync=none",
            "stream.schedule=fixed",
            "stream.slot_symbols=256",
            "stop.frame_errors=5");
    ObjectNode stored = (ObjectNode) Experiments.toJson(full);
    for (String key :
        List.of(
            "harq",
            "puncture",
            "level_db",
            "schedule",
            "slot_symbols",
            "sync",
            "equalizer_taps",
            "measure",
            "phase_deg")) {
      stored.findParents(key).forEach(section -> ((ObjectNode) section).remove(key));
    }
    Migration.experiment(stored);
    assertThat(stored).isEqualTo(Experiments.toJson(full));
  }

  @Test
  void aFileTransferHasNoStopButItsRerunDoes() {
    Experiment transfer = Experiments.of().withStop(new Stop(null, null, null, null));
    JsonNode json = Experiments.toJson(transfer);
    assertThat(Experiments.fromPeer(json, CATALOG)).isEqualTo(allGiven(transfer));
    assertThat(Draft.of(json).resolve(CATALOG)).isEqualTo(allGiven(Experiments.of()));
  }

  @Test
  void aMatrixTravelsByContent() throws IOException {
    for (String text : List.of("\n 1 1 0 \n0 1 1\n\n", "# µ\n1\t1\n", "1 0 1\n".repeat(100_000))) {
      Path matrix = Files.writeString(folder.resolve("h.txt"), text);
      Experiment experiment = read("outer: {code: ldpc, matrix: h.txt}");
      Files.delete(matrix);
      assertThat(Experiments.toJson(experiment).toString()).hasSizeLessThan(10_000);
      assertSurvivesEveryForm(experiment);
    }
  }

  @Test
  void aBinaryMatrixTravelsByteForByte() throws IOException {
    byte[] bytes = new byte[3000];
    new Random(1).nextBytes(bytes);
    Path matrix = Files.write(folder.resolve("h.mat"), bytes);
    Experiment experiment =
        read(
            "outer: {code: ldpc, matrix: h.mat, variable: H1, puncture: '0-127, 300', shorten: 7}");
    Files.delete(matrix);

    assertThat(experiment.outer().settings().get(Key.textOrBinaryFile("matrix", "")))
        .isEqualTo(new BinaryFile("h.mat", bytes));
    assertSurvivesEveryForm(experiment);
  }

  @Test
  void aKeyForTextNeverGetsABinaryFile() throws IOException {
    Path path = Files.write(folder.resolve("h.mat"), new byte[] {'P', 'K', 3, 4});
    var files = NamedFiles.inWorkingDirectory();
    var named = new Field("key", Node.text(Draft.OVERRIDE, path.toString()));
    ObjectNode json = Json.MAPPER.createObjectNode();
    EmbeddedFile.write(files.read(named, true), json);

    for (Field field : List.of(named, new Field("key", Documents.of(json, "test")))) {
      assertThatThrownBy(() -> files.read(field, false)).hasMessageContaining("is not plain text");
    }
  }

  @Test
  void anOverridesPathIsRelativeToTheWorkingDirectory() throws IOException {
    Draft draft = Draft.read(Files.writeString(folder.resolve("e.yaml"), "outer: {code: ldpc}"));
    Experiment experiment = draft.set("outer.matrix=pom.xml").resolve(CATALOG);
    assertThat(Experiments.toJson(experiment).at("/outer/matrix/name").asText())
        .isEqualTo("pom.xml");
    assertThatThrownBy(() -> read("outer: {code: ldpc, matrix: pom.xml}"))
        .hasMessageContainingAll("line 1: outer.matrix", folder.resolve("pom.xml").toString());
  }

  @Test
  void aPeerCanNameNeitherAFileNorAClass() {
    assertPeerRefused("{'code': 'ldpc', 'matrix': 'pom.xml'}", "travels only by content");
    assertPeerRefused("{'code': 'ldpc', 'matrix': {'name': 'pom.xml'}}", "text must be given");
    assertPeerRefused("{'code': 'ldpc', 'matrix': {'gzip': 'AAAA'}}", "is damaged");
    assertPeerRefused("{'code': 'backchannel.coding.uncoded.UncodedProvider'}", "is not");
    assertPeerRefused("{'code': 'polar', 'list': 8}", "'polar' is not", "--plugins");
  }

  @Test
  void anEmbeddedFileCannotUnpackPastTheLimit() throws IOException {
    ByteArrayOutputStream mebibyte = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(mebibyte)) {
      out.write(new byte[1 << 20]);
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (int i = 0; i < 65; i++) {
      mebibyte.writeTo(joined);
    }
    String gzip = Base64.getEncoder().encodeToString(joined.toByteArray());
    assertPeerRefused("{'code': 'ldpc', 'matrix': {'gzip': '" + gzip + "'}}", "limit of 64 MiB");
  }

  private static void assertPeerRefused(String outer, String... message) {
    String json = "{\"outer\": " + outer.replace('\'', '"') + "}";
    assertThatThrownBy(() -> Experiments.fromPeer(Json.MAPPER.readTree(json), CATALOG))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(message);
  }
}
