package backchannel.transport.radio.soapy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class SurveyTest {
  private final FakeDrivers drivers = new FakeDrivers();

  @Test
  void itListsEachDeviceAndSetsNothing() {
    FakeDevice rtl = drivers.plug("driver=rtlsdr,serial=01,label=Generic RTL2832U,tuner=R820T");
    rtl.txChannels = 0;
    drivers.busy.add(drivers.plug("driver=uhd,serial=31F0"));
    assertThat(SurveyText.of(drivers.pool.survey("")))
        .containsSubsequence(
            "Generic RTL2832U",
            "driver=rtlsdr,serial=01\n",
            "timestamps      no",
            "it cannot send",
            "rx, channel 0",
            "900.001 kS/s to 3.2 MS/s",
            "TX/RX or RX2",
            "spp=0",
            "driver=uhd,serial=31F0",
            "busy",
            "claim failed");
    assertThat(rtl.calls).containsExactly("close");
  }

  @Test
  void withNoDeviceItSaysWhatToInstall() {
    assertThat(SurveyText.of(drivers.pool.survey("")))
        .contains("No radio was found", "drivers here: none", "soapysdr-module-hackrf");
    assertThatThrownBy(() -> drivers.pool.survey("driver=bladerf"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("soapysdr-module-bladerf");
  }

  @Test
  void aDevicesTextNeitherDrivesTheTerminalNorGetsIntoTheStringToPaste() {
    String text = "a\033[2J\nb" + (char) 0x202e;
    var listed =
        Map.of(
            "driver",
            "uhd",
            "label",
            text,
            "serial",
            "1,fpga=x",
            "name",
            "$(true)",
            "type",
            "b200");
    drivers.plug(new DeviceArgs(new TreeMap<>(listed))).antenna = text;
    Survey survey = drivers.pool.survey("");
    assertThat(survey.radios().get(0).device()).isEqualTo("driver=uhd,type=b200");
    assertThat(SurveyText.of(survey)).startsWith("a?[2J b?\n").matches("[ -~\n]*");
  }
}
