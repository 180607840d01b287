package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** A radio at each end, through the model. The long lead leaves a busy machine time. */
@Tag("system")
@Isolated
class BenchIT {
  private static final String DESIGN = "--set=inner.design={esn0_db: 3, noise_variance: 0.01}";

  @AutoClose final Sandbox sandbox = new Sandbox();
  @AutoClose final RadioModel radios = new RadioModel(sandbox);

  private List<String> bench(Path file, String transmitter, String receiver, String... more) {
    List<String> arguments =
        new ArrayList<>(List.of("run", file.toString(), "--json", "--out=out"));
    arguments.addAll(RadioModel.settings(transmitter, receiver));
    arguments.addAll(List.of("--set=forward.lead=150ms", "--set=feedback.lead=150ms"));
    arguments.addAll(List.of(more));
    return arguments;
  }

  /** One direction by radio, and the other emulated. */
  private Program startOne(String direction, String tx, double gainDb, String rx, String... more) {
    String keys =
        "--set=%s={medium: radio, carrier_hz: 915 MHz, lead: 150ms, tx: {device: '%s', gain_db: %s}, rx: {device: '%s', gain_db: 30}}";
    List<String> arguments =
        new ArrayList<>(
            List.of("run", "--json", "--out=out", keys.formatted(direction, tx, gainDb, rx)));
    arguments.addAll(List.of(more));
    return start(arguments);
  }

  private Program start(List<String> arguments) {
    return sandbox.start(arguments.toArray(String[]::new));
  }

  @Test
  void crystals50PpmApartCarryAFileAtTheTrueSnrAndTheRecordingReplays() throws IOException {
    Path original = sandbox.writeRandom("original", 150_000);
    Program run =
        start(
                bench(
                    RadioModel.BENCH,
                    radios.device("A", "ppm=25"),
                    radios.device("B", "ppm=-25", "swap_iq=1", "dc=0.01"),
                    "--send=original",
                    "--receive=copy",
                    "--record"))
            .exits(0);
    JsonNode result = run.json();
    JsonNode forward = result.at("/radio/forward");

    assertThat(run.err())
        .contains(
            "The transmitter is about to send with Model A: at 2400 MHz, 625 kHz wide, with a gain of 40 dB");
    assertThat(sandbox.path("copy")).hasSameBinaryContentAs(original);
    assertThat(forward.path("frequency_offset_hz").asDouble()).isCloseTo(120_000, within(100.0));
    assertThat(result.at("/radio/feedback/frequency_offset_hz").asDouble())
        .isCloseTo(-122_500, within(100.0));
    assertThat(forward.path("inverted").asBoolean()).isTrue();
    assertThat(result.at("/radio/feedback/inverted").asBoolean()).isFalse();
    // The model's noise of -45 dBFS, and its DC offset, which is no noise.
    assertThat(forward.path("noise_dbfs").asDouble()).isCloseTo(-45, within(0.1));
    assertThat(result.at("/measured/esn0_db").asDouble())
        .isCloseTo(RadioModel.esn0Db(-14, 40, 2), within(0.15));
    assertThat(result.at("/measured/feedback_noise_variance").asDouble())
        .isCloseTo(0.01, within(0.0005));
    // Two leads, and the margin that follows from them.
    assertThat(result.at("/latency_us/loop/p50").asDouble()).isGreaterThan(300_000);
    assertThat(result.at("/experiment/stream/margin").asText())
        .matches("([3-9]\\d\\d|\\d{4})ms|\\ds");

    JsonNode track =
        new ObjectMapper().readTree(sandbox.path("out/feedback-out.sigmf-meta").toFile());
    assertThat(track.at("/captures/0/core:frequency").asDouble()).isEqualTo(2.45e9);
    assertThat(track.at("/global/core:hw").asText()).isEqualTo("Model A, at a gain of 30 dB");
    JsonNode again = sandbox.run("replay", "out", "--json", "--receive=again").exits(0).json();
    assertThat(again.at("/inner/snr_measured")).isEqualTo(result.at("/inner/snr_measured"));
    assertThat(sandbox.path("again")).hasSameBinaryContentAs(original);
  }

  @Test
  void onOneCarrierTheEndsTakeTurnsAtTheSnrOfFullDuplexAndDoNotHearThemselves() {
    JsonNode result =
        start(
                bench(
                    RadioModel.ONE_CARRIER,
                    radios.device("A", "ppm=25", "leak_db=-50"),
                    radios.device("B", "ppm=-25", "leak_db=-50"),
                    DESIGN,
                    "--set=stop.frames=150"))
            .exits(0)
            .json();
    JsonNode turns = result.at("/slots/turns");

    assertThat(result.path("frames").asInt()).isEqualTo(150);
    assertThat(result.path("frame_errors").asInt()).isZero();
    assertThat(turns.path("forward").asDouble() / turns.path("cycle").asDouble())
        .isBetween(0.4, 0.6);
    assertThat(result.at("/measured/esn0_db").asDouble())
        .isCloseTo(RadioModel.esn0Db(-14, 40, 2), within(0.15));
    // Theory's, for two rounds at that Es/N0 with a feedback link that is 20 dB better.
    assertThat(10 * Math.log10(result.at("/inner/snr_measured").asDouble()))
        .isCloseTo(8.96, within(0.2));
    // Signal and noise are -45 dBFS each, less any idle slots. The leaks are beyond full scale.
    assertThat(result.at("/radio/forward/level_dbfs").asDouble()).isBetween(-45.0, -41.8);
    assertThat(result.at("/radio/feedback/level_dbfs").asDouble()).isBetween(-45.0, -22.0);
    assertThat(result.path("warnings").toString()).doesNotContain("full scale");
  }

  @Test
  void throughSoapyRemoteHarqGoesOnAfterOverflowsAndUnderflowsAndCountsThem() {
    String faults = "timestamps=0,overflow_every_s=1.9,underflow_every_s=2.9";
    JsonNode result =
        radios
            .startWithServer(
                bench(
                    RadioModel.BENCH,
                    RadioModel.remote(radios.device("A", "ppm=25", faults)),
                    radios.device("B", "ppm=-25", "overflow_every_s=1.7"),
                    DESIGN,
                    "--set=harq.transmissions=3",
                    "--set=stop.frames=700"))
            .exits(0)
            .json();

    assertThat(result.path("frames").asInt()).isEqualTo(700);
    assertThat(result.path("frame_errors").asInt()).isZero();
    assertThat(result.at("/radio/forward/underflows").asInt()).isPositive();
    assertThat(result.at("/radio/forward/overflows").asInt()).isPositive();
    assertThat(result.at("/radio/feedback/overflows").asInt()).isPositive();
    assertThat(result.at("/slots/resent").asInt()).isPositive();
  }

  @Test
  void aRadioThatIsUnpluggedEndsTheRunWithItsResultSaved() throws IOException {
    Path plug = sandbox.path("unplugged");
    Program run =
        startOne(
            "feedback",
            radios.device("B", "timestamps=0,unplug_file=" + plug),
            60,
            radios.device("A"),
            DESIGN,
            "--set=stop.frames=1e6");
    Runs.advances(Runs.underWay(run, sandbox.path("out")), sandbox.path("out"));
    sandbox.write("unplugged", "");
    run.exits(1);

    JsonNode result = Runs.result(sandbox.path("out"));
    assertThat(result.path("error").asText()).contains("receiver", "Model B", "unplugged");
    assertThat(result.path("frames").asInt()).isPositive();
  }

  @Test
  void aSignalBeyondTheSearchIsNamedWithItsOffset() {
    Program run =
        startOne("forward", radios.device("A", "ppm=125"), 70, radios.device("B", "ppm=-125"))
            .exits(1);

    // 250 ppm of 915 MHz is 229 kHz.
    assertThat(run.err())
        .containsPattern("The receiver has no lock.*\\+2[0-5]\\d kHz.*The search covers only");
    assertThat(run.json().at("/radio/forward/noise_dbfs").asDouble()).isCloseTo(-45, within(0.1));
  }

  @Test
  void aGainOutOfRangeIsRefusedBeforeAnythingIsSent() {
    Program run = startOne("forward", radios.device("A"), 120, radios.device("B")).await();

    assertThat(run.err())
        .contains("forward.tx.gain_db", "0 dB to 89.75 dB")
        .doesNotContain("about to send");
    run.exits(2);
  }
}
