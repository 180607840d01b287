package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.transport.wire.FreePorts;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** The example flowgraphs, with Debian's gnuradio. */
@Tag("system")
@Isolated
class GnuRadioIT {
  private static final Path EXAMPLE = Sandbox.RELEASE.resolve("examples/gnuradio");

  @AutoClose final Sandbox sandbox = new Sandbox().frugal();
  private final List<String> flowgraph = new ArrayList<>(List.of(EXAMPLE + "/run"));
  private final List<String> link =
      new ArrayList<>(List.of("run", EXAMPLE + "/experiment.yaml", "--json"));

  private int lastPort;

  @BeforeEach
  void chooseEndpoints() {
    for (String key :
        List.of("forward.send", "forward.receive", "feedback.send", "feedback.receive")) {
      lastPort = FreePorts.claim();
      String endpoint = "tcp://127.0.0.1:" + lastPort;
      flowgraph.add("--" + key.replace('.', '-') + "=" + endpoint);
      link.add("--set=" + key + "=" + endpoint);
    }
  }

  private Program startFlowgraph(String... options) {
    flowgraph.addAll(List.of(options));
    Program program = sandbox.exec(flowgraph);
    // On a busy machine GNU Radio can take longer to start than the emulator waits for it.
    program.until("its PUSH Sink", this::listening);
    return program;
  }

  private boolean listening() {
    try (var unused = new Socket(InetAddress.getLoopbackAddress(), lastPort)) {
      return true;
    } catch (IOException notYet) {
      return false;
    }
  }

  private Program startLink(String... settings) {
    List<String> arguments = new ArrayList<>(link);
    List.of(settings).forEach(setting -> arguments.add("--set=" + setting));
    return sandbox.start(arguments.toArray(String[]::new));
  }

  private static double lossDb(JsonNode result) {
    JsonNode inner = result.path("inner");
    return 10
        * Math.log10(
            inner.path("snr_predicted").asDouble() / inner.path("snr_measured").asDouble());
  }

  /** The low rate and the wide margin leave a busy machine time; the code is the default's. */
  @Test
  void runsInRealTimeThroughTheChannelModel() {
    startFlowgraph();
    Program run = startLink("stream.sample_rate=2e5", "stream.margin=1500ms", "stop.frames=100");
    JsonNode result = run.exits(0).json();
    assertThat(lossDb(result)).isCloseTo(0, within(0.3));
    assertThat(result.at("/radio/pilot_share").asDouble()).isBetween(0.05, 0.06);
    assertThat(result.at("/radio/forward/medium_delay_us/p50").asDouble()).isPositive();
  }

  /** The ideal link needs 1.43 dB for an FER of 0.01, and 1.125 dB of Es/N0 is 0.75 dB more. */
  @Test
  void twoSamplesASymbolAndAClockOffsetCostLessThanThreeQuartersOfADb() {
    startFlowgraph("--samples-per-symbol=2", "--clock-offset-ppm=20", "--esn0-db=1.125");
    JsonNode result =
        startLink(
                "stream.clock=virtual",
                "waveform.samples_per_symbol=2",
                "inner.design.measure=false",
                "forward.esn0_db=1.125",
                "stop.frames=1000")
            .exits(0)
            .json();
    assertThat(result.path("ebn0_db").asDouble()).isCloseTo(2.18, within(0.001));
    assertThat(result.at("/fer_interval/1").asDouble()).isLessThan(0.01);
    assertThat(lossDb(result)).isCloseTo(0, within(0.3));
    assertThat(result.path("frames_disturbed").asLong()).isZero();
  }

  /** The best linear equaliser gives an SINR of 1.142, of which two rounds make 5.51 dB. */
  @Test
  void echoesAreEqualisedAndTheDesignIsMeasured() {
    startFlowgraph("--taps=0.954 0 0.25j -0.166", "--esn0-db=1");
    JsonNode result =
        startLink(
                "stream.clock=virtual",
                "waveform.equalizer_taps=21",
                "forward.esn0_db=7",
                "feedback.noise_variance=1",
                "stop.frames=200")
            .exits(0)
            .json();
    assertThat(result.at("/measured/esn0_db").asDouble()).isCloseTo(1, within(0.2));
    assertThat(10 * Math.log10(result.at("/inner/snr_measured").asDouble()))
        .isCloseTo(5.51, within(0.3));
  }

  /** The taps have a power of 1. The pilots alone read 7 dB, and the silence alone next to none. */
  @Test
  void neitherEchoesNorAnAgcLowerTheReportedSnr() {
    startFlowgraph(
        "--taps=0.954 0 0.25j -0.166", "--esn0-db=10", "--agc-rate=0.001", "--dc-offset=0.1");
    JsonNode result =
        startLink(
                "stream.clock=virtual",
                "inner.scheme=repetition",
                "inner.design.measure=false",
                "forward.esn0_db=10",
                "stop.frames=100")
            .exits(0)
            .json();

    assertThat(result.at("/measured/esn0_db").asDouble()).isBetween(9.9, 10.15);
    assertThat(result.at("/measured/feedback_noise_variance").asDouble())
        .isCloseTo(0.01, within(0.0004));
    assertThat(result.path("warnings").toString())
        .contains("gain control", "waveform.equalizer_taps");
  }

  @Test
  void aFileCrossesModelRadiosThatAreStartedAgain() throws IOException {
    flowgraph.set(0, EXAMPLE + "/radio.py");
    link.set(1, EXAMPLE + "/radio.yaml");
    Program radios = startFlowgraph("--model", "--sample-rate=4e5");
    Path sent = sandbox.writeRandom("sent", 100_000);
    link.addAll(
        List.of(
            "--send=" + sent, "--receive=" + sandbox.path("copy"), "--out=" + sandbox.path("out")));
    Program run =
        startLink(
            "stream.sample_rate=4e5",
            "stream.margin=800ms",
            "stream.schedule=adaptive",
            "inner.design={esn0_db: 2, noise_variance: 0.01}",
            "forward.esn0_db=2");
    Path timeline = sandbox.path("out/timeline.csv");
    run.until("its first frames", () -> timeline.toFile().length() > 500);
    radios.signal("TERM").await();
    startFlowgraph();
    JsonNode result = run.exits(0).json();
    assertThat(sandbox.path("copy")).hasSameBinaryContentAs(sent);
    assertThat(result.at("/radio/forward/relocks").asLong()).isPositive();
    assertThat(result.path("warnings").toString()).contains("forward medium did not take");
  }

  /** The flowgraph's noise is fixed, so Es/N0 is its 4 dB plus the level. At −40 nothing locks. */
  @Test
  void aSweepOfTheLevelOutlivesAFailureAndAStopAndGivesOneCurve() throws IOException {
    startFlowgraph("--esn0-db=4");
    link.set(0, "sweep");
    link.addAll(List.of("--vary=forward.level_db=-40,-5,-4,-1,0", "--out=" + sandbox.path("out")));
    String[] settings = {"stream.clock=virtual", "stop.frames=200", "stop.frame_errors=30"};
    Path first = sandbox.path("out/shards/run-1.json");
    Program stopped = startLink(settings);
    stopped.until("its first result", () -> first.toFile().exists());
    stopped.signal("INT").exits(130);
    String saved = Files.readString(first);

    JsonNode sweep = startLink(settings).exits(1).json();

    assertThat(first).hasContent(saved);
    assertThat(sweep.at("/failed/0/values")).hasToString("{\"forward.level_db\":-40.0}");
    assertThat(sweep.at("/skipped")).hasToString("[{\"forward.level_db\":0.0}]");
    assertThat(sweep.get("points")).hasSize(3);
    for (JsonNode point : sweep.get("points")) {
      assertThat(point.at("/measured/esn0_db").asDouble())
          .isCloseTo(4 + point.at("/experiment/forward/level_db").asDouble(), within(0.2));
    }
    assertThat(sweep.at("/points/0/frame_errors").asLong()).isEqualTo(30);
    assertThat(sweep.at("/points/2/frames").asLong()).isEqualTo(200);
    assertThat(sweep.at("/points/2/processes/channel/pid"))
        .isEqualTo(sweep.at("/points/1/processes/channel/pid"));
    assertThat(Files.readAllLines(sandbox.path("out/plots/fer.csv")))
        .filteredOn(row -> row.startsWith("out (at the measured Eb/N0),"))
        .hasSize(3);
  }

  /** Soapy's null driver opens, but has no channels. */
  @Test
  void theDevicesAreSoapys() {
    Program radios =
        sandbox.exec(
            EXAMPLE + "/radio.py",
            "--forward-tx=driver=null,type=null",
            "--forward-rx=driver=null,type=null",
            "--forward-frequency=915e6");
    assertThat(radios.exits(1).err()).contains("Cannot use --forward-tx driver=null");
  }

  @Test
  void aGainOutOfRangeIsRefused() throws IOException {
    try (RadioModel model = new RadioModel(sandbox)) {
      Program radios =
          sandbox.exec(
              EXAMPLE + "/radio.py",
              "--forward-tx=" + model.device("A"),
              "--forward-rx=" + model.device("B"),
              "--forward-frequency=915e6",
              "--forward-tx-gain=40",
              "--forward-rx-gain=77");
      assertThat(radios.exits(1).err()).contains("--forward-rx-gain is 77 dB", "takes 0 to 76 dB");
    }
  }

  @Test
  void twoPlutosAreRefusedBeforeEitherIsOpened() {
    Program radios =
        sandbox.exec(
            EXAMPLE + "/radio.py",
            "--forward-tx=driver=plutosdr,uri=usb:1.2.5",
            "--forward-rx=driver=plutosdr, uri=usb:1.3.5",
            "--forward-frequency=915e6");
    assertThat(radios.exits(2).err()).contains("two Plutos need a process each");
  }

  @Test
  void harqFollowsAMediumThatIsSlowerThanTheMargin() {
    startFlowgraph("--delay=21000");
    JsonNode result =
        startLink(
                "inner.design.measure=false",
                "forward.esn0_db=0.945",
                "harq.transmissions=2",
                "stream.sample_rate=2e5",
                "stream.margin=100ms",
                "stop.frames=60")
            .exits(0)
            .json();
    assertThat(result.at("/slots/header").asText()).isEqualTo("in-band");
    assertThat(result.at("/slots/resent").asLong()).isPositive();
    assertThat(result.path("frame_errors").asLong()).isZero();
    assertThat(lossDb(result)).isCloseTo(0, within(0.3));
  }

  @Test
  void aMediumSlowerThanTheMarginGivesItsDelay() {
    sandbox.env("BACKCHANNEL_JAVA_OPTS", "");
    startFlowgraph("--delay=21000");
    JsonNode result =
        startLink("inner.design.measure=false", "stream.margin=10ms", "stop.frames=150")
            .exits(0)
            .json();
    // 21,000 samples out and 7000 back, however fast the machine is.
    assertThat(result.at("/latency_us/loop/p50").asDouble()).isGreaterThan(28_000);
    assertThat(result.at("/slots/feedback_late").asLong()).isEqualTo(150);
    assertThat(result.path("warnings").toString()).contains("slower than stream.margin (10.0 ms)");
  }
}
