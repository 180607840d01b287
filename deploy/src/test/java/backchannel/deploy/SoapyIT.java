package backchannel.deploy;

import static backchannel.deploy.SoapyProbe.PULSE;
import static backchannel.deploy.SoapyProbe.SPACING;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The binding and {@code radios}, with Debian's SoapySDR. A search multicasts, so each has a
 * network of its own.
 */
@Tag("system")
class SoapyIT {
  private static final List<String> ALONE = List.of("unshare", "--net");

  @AutoClose final Sandbox sandbox = new Sandbox().frugal();
  @AutoClose final RadioModel model = new RadioModel(sandbox);

  private Program exec(List<String> prefix, String... command) {
    return sandbox.exec(Stream.concat(prefix.stream(), Stream.of(command)).toList());
  }

  private Program radios(String... arguments) {
    return exec(List.of("unshare", "--net", Sandbox.LAUNCHER.toString(), "radios"), arguments);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void burstsArriveAtTheirTimesUntilARadioIsUnplugged(boolean remote) {
    Path plug = sandbox.path("unplugged");
    String sender = model.device("A");
    String receiver =
        model.device("B", "loss_db=76", "noise_db=-400", "rx_buffers=500", "unplug_file=" + plug);
    Program probe =
        exec(
            remote ? List.of(RadioModel.SERVER.toString()) : ALONE,
            System.getProperty("java.home") + "/bin/java",
            "-cp",
            System.getProperty("java.class.path"),
            SoapyProbe.class.getName(),
            remote ? RadioModel.remote(sender) : sender,
            remote ? RadioModel.remote(receiver) : receiver,
            plug.toString());
    JsonNode found = probe.exits(0).json();
    assertThat(found.path("gain_db").asDouble()).isEqualTo(40);
    for (String pass : List.of("first", "again")) {
      assertThat(found.path(pass))
          .map(JsonNode::asInt)
          .containsExactly(0, PULSE, SPACING, SPACING + PULSE);
    }
    assertThat(found.path("allocated_bytes").asLong(-1)).isZero();
    assertThat(found.path("unplugged").asText()).startsWith("The radio Model B has failed");
    assertThat(probe.out()).doesNotContain("a driver prints");
    assertThat(probe.err()).contains("a driver prints").doesNotContain("OUOUOU");
  }

  @Test
  void radiosGivesStringsThatNameOneDeviceEach() {
    JsonNode all = radios("--json").exits(0).json();
    assertThat(all.path("drivers")).map(JsonNode::asText).contains("model", "remote");
    assertThat(all.at("/radios/1/tx/0/gain_db/0/max").asDouble()).isEqualTo(89.75);
    assertThat(radios(all.at("/radios/1/device").asText()).exits(0).out())
        .contains("Model B", "70 MHz to 6 GHz", "TX/RX or RX2")
        .doesNotContain("Model A");
  }

  @Test
  void radiosListsAServersDevicesWithTheirStreamArguments() {
    Program radios = model.startWithServer(List.of("radios", RadioModel.remote(model.device("A"))));
    assertThat(radios.exits(0).out())
        .contains("remote=tcp://127.0.0.1:55132", "remote:mtu=1500  The maximum");
  }

  @Test
  void aMissingDriverOrLibraryNamesItsPackage() throws IOException {
    sandbox.env("SOAPY_SDR_PLUGIN_PATH", "").env("SOAPY_SDR_ROOT", sandbox.folder().toString());
    assertThat(radios().exits(0).out()).contains("No radio was found");
    assertThat(radios("driver=hackrf").exits(2).err()).contains("soapysdr-module-hackrf");
    // In a mount namespace of its own, the library is an empty file.
    String hide =
        "mount --bind /dev/null \"$(realpath /usr/lib/*/libSoapySDR.so.0.8)\" && exec \"$0\" radios";
    assertThat(exec(ALONE, "--mount", "sh", "-c", hide, Sandbox.LAUNCHER.toString()).exits(2).err())
        .contains("install libsoapysdr0.8");
  }
}
