package backchannel.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.document.Json;
import backchannel.transport.wire.FreePorts;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.openqa.selenium.Keys;

/**
 * The live page of a real run, in a real browser. One burst of late feedback would keep the SNR
 * below theory's for minutes, so it has the cores to itself and a wide margin.
 */
@Tag("system")
@Isolated
class DashboardIT {
  private static final String TOKEN = "<b>sésame</b>";

  /** The least number of pixels that any of these canvases has in the colour of its data. */
  private static final String LEAST_INK =
      """
      Math.min(...[...document.querySelectorAll('canvas')].map(canvas => {
        // Chromium warns when a page's own canvas is read again and again.
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        copy.drawImage(canvas, 0, 0);
        const pixels = copy.getImageData(0, 0, canvas.width, canvas.height).data;
        return pixels.filter((red, i) => i % 4 == 0 && pixels[i + 2] > red + 100).length;
      }))""";

  @AutoClose final Sandbox sandbox = new Sandbox().frugal();
  @AutoClose final Browser browser = new Browser();

  private void awaitSnrNear(double db) {
    browser.awaitText(
        "#snr",
        text ->
            text.matches("\\d.* dB")
                && Math.abs(Double.parseDouble(text.replace(" dB", "")) - db) < 0.1);
  }

  @Test
  void showsAndTunesARunAndKeepsItsLastPicture() throws IOException {
    int port = FreePorts.claim();
    sandbox.write("token", TOKEN + "\n");
    Program run =
        sandbox.start(
            "run",
            "--dashboard=0.0.0.0:" + port,
            "--tune",
            "--token-file=token",
            "--out=out",
            "--set=outer.code=uncoded",
            "--set=stop.duration=1h",
            "--set=stream.sample_rate=100k",
            "--set=stream.margin=2s",
            "--set=feedback.noise_variance=0",
            "--set=forward.esn0_db=0");
    run.says("The live page is at");
    browser.resize(1366, 768);
    browser.open("http://127.0.0.1:" + port + "/");

    browser.awaitText("#phase", "Needs a token"::equals);
    browser.find("#token").sendKeys("wrong", Keys.ENTER);
    browser.awaitText("#notice", "That is not this run's token."::equals);
    browser.find("#token").sendKeys(TOKEN, Keys.ENTER);

    // With noiseless feedback, N rounds give (1 + ρ)^N − 1, and repetition gives Nρ.
    awaitSnrNear(10 * Math.log10(3));
    browser.await(LEAST_INK, pixels -> Double.parseDouble(pixels) > 20);
    assertThat(browser.value("document.querySelectorAll('canvas').length")).isEqualTo(2L + 4);
    assertThat(browser.find("#processes").getText())
        .contains("transmitter running", "channel running", "receiver running");

    browser.find("#forward").sendKeys(Keys.chord(Keys.CONTROL, "a"), "999", Keys.TAB);
    browser.awaitText("#controls-note", text -> text.contains("from -60 to 150"));
    browser.find("#forward").sendKeys(Keys.chord(Keys.CONTROL, "a"), "10", Keys.TAB);
    awaitSnrNear(10 * Math.log10(120));
    browser.find("#feedback").click();
    awaitSnrNear(10 * Math.log10(20));

    browser.resize(360, 740);
    browser.await("document.documentElement.scrollWidth <= innerWidth", "true"::equals);
    assertThat(run.descendants())
        .noneMatch(process -> process.info().commandLine().orElse("").contains("same"));

    run.signal("TERM").exits(143);
    browser.awaitText("#notice", text -> text.startsWith("The run has ended"));
    browser.await("document.querySelector('fieldset').disabled", "true"::equals);
    assertThat((Long) browser.value(LEAST_INK)).isGreaterThan(20);
    assertThat(browser.console()).isEmpty();
    assertThat(run.out() + run.err()).contains("feedback off").doesNotContain(TOKEN);

    JsonNode result = Json.MAPPER.readTree(Files.readString(sandbox.path("out/result.json")));
    JsonNode settings = result.at("/tuning/settings");
    assertThat(settings).hasSize(3);
    assertThat(settings.at("/1/inner/snr_measured").asDouble()).isCloseTo(120, within(3.0));
    assertThat(result.path("fer").isNull()).isTrue();
  }

  @Test
  void showsDatagramsAndStaysAliveWhileThereAreNone() throws IOException {
    int port = FreePorts.claim();
    sandbox.write("link.yaml", Runs.LIGHT);
    Program run =
        sandbox.start(
            "run",
            "link.yaml",
            "--dashboard=127.0.0.1:0",
            "--set=stream.queue=1h",
            "--send=udp://127.0.0.1:" + port,
            "--receive=udp://127.0.0.1:" + FreePorts.claim());
    Matcher printed = Pattern.compile("http://\\S+").matcher(run.says("The live page is at").err());
    assertThat(printed.find()).isTrue();
    browser.open(printed.group());
    browser.awaitText("#phase", "Idle"::equals);

    try (DatagramSocket socket = new DatagramSocket()) {
      for (int i = 0; i < 3; i++) {
        socket.send(new DatagramPacket(new byte[100], 100, InetAddress.getLoopbackAddress(), port));
      }
    }
    browser.awaitText("#delivered", "3"::equals);
    browser.awaitText("#phase", "Idle"::equals);
    browser.awaitText("#goodput", "0.00 b/s"::equals);

    assertThat(browser.find("#delay").getText()).endsWith("s");
    assertThat(browser.find("main").getText()).doesNotContain("NaN", "undefined", "null");
    assertThat(browser.console()).isEmpty();
  }

  @Test
  void onLoopbackOnlyThePrintedAddressTunesAndNoFileHoldsItsToken() throws IOException {
    Program run =
        sandbox.start(
            "run",
            "--dashboard=127.0.0.1:0",
            "--tune",
            "--out=out",
            "--set=outer.code=uncoded",
            "--set=stop.duration=1h",
            "--set=stream.sample_rate=100k",
            "--set=stream.margin=2s");
    Matcher printed = Pattern.compile("(http://\\S+)#token=(\\w{64})").matcher("");
    run.until("the address", () -> printed.reset(run.err()).find());

    browser.open(printed.group(1));
    browser.awaitText("#phase", "Needs a token"::equals);
    assertThat(browser.find("#sign-in").getText())
        .contains("the whole address that this run printed");
    browser.find("#token").sendKeys(printed.group(), Keys.ENTER);
    browser.awaitText("#phase", text -> text.startsWith("Running"));

    browser.open(printed.group(1) + "#token=of-an-earlier-run");
    browser.awaitText("#notice", "That is not this run's token."::equals);

    browser.open(printed.group());
    browser.await("document.querySelector('fieldset').disabled", "false"::equals);
    browser.find("#feedback").click();
    browser.awaitText("#settings", text -> text.contains("off"));

    String token = printed.group(2);
    assertThat(run.descendants())
        .noneMatch(process -> process.info().commandLine().orElse("").contains(token));
    assertThat(run.signal("TERM").exits(143).out()).contains("feedback off").doesNotContain(token);
    for (File saved : sandbox.path("out").toFile().listFiles(File::isFile)) {
      assertThat(saved).content(ISO_8859_1).doesNotContain(token);
    }
    assertThat(sandbox.defaultTokenFile()).doesNotExist();
    assertThat(browser.console()).isEmpty();
  }
}
