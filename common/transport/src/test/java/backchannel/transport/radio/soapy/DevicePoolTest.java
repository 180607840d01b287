package backchannel.transport.radio.soapy;

import static backchannel.transport.radio.soapy.FakeDrivers.feedback;
import static backchannel.transport.radio.soapy.FakeDrivers.forward;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import backchannel.coding.BadInputException;
import backchannel.experiment.Direction;
import backchannel.experiment.LinkDirection;
import backchannel.transport.radio.Radios;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicePoolTest {
  private static final String B210 = "driver=uhd,serial=31F0";

  private final FakeDrivers drivers = new FakeDrivers();
  private final FakeDevice device = drivers.plug(B210 + ",label=B210 31F0,type=b200");

  private String refusal(Radios.@Nullable Setting send, Radios.@Nullable Setting receive) {
    Throwable thrown = catchThrowable(() -> drivers.pool.open(send, receive));
    assertThat(thrown).isInstanceOf(BadInputException.class);
    assertThat(device.opened).as("devices left open").isZero();
    assertThat(device.streams).as("streams left open").isZero();
    return String.valueOf(thrown.getMessage());
  }

  private static Radios.Setting gain(double gainDb) {
    return forward(new Direction.Device(B210, gainDb, null, 0, null, null, null));
  }

  @Test
  void theTransmitterIsAtItsLeastGainUntilAllElseIsSetAndAgainWhenClosed() {
    var keys = new Direction.Device(B210, 30, "tx/rx", 0, 2e6, "external", null);
    drivers.pool.open(forward(keys), feedback(B210)).close();
    assertThat(device.calls)
        .containsExactly(
            "TX GAIN -12",
            "TX CLOCK_SOURCE external",
            "TX SAMPLE_RATE 1000000",
            "TX BANDWIDTH 2000000",
            "TX FREQUENCY 915000000",
            "TX ANTENNA TX/RX",
            "RX SAMPLE_RATE 1000000",
            "RX FREQUENCY 868000000",
            "AGC off",
            "RX stream ",
            "close stream",
            "TX stream ",
            "close stream",
            "RX GAIN 20",
            "TX GAIN 30",
            "TX GAIN -12",
            "close");
  }

  @Test
  void turnsNeedOneRadioWithTimestampsThatKeepsReceiving() {
    Radios.Setting send = FakeDrivers.inTurns(forward(B210));
    Radios.Setting receive = FakeDrivers.inTurns(feedback(B210));
    drivers.pool.open(send, receive).close();
    drivers.plug("driver=uhd,serial=32A7");

    assertThat(refusal(send, FakeDrivers.inTurns(feedback("driver=uhd,serial=32A7"))))
        .contains("feedback.rx.device is", "must be the radio of forward.tx.device");
    device.fullDuplex = false;
    assertThat(refusal(send, receive)).contains("cannot keep receiving while it sends");
    device.hasTime = false;
    assertThat(refusal(send, receive)).contains("forward.tx.device is", "has no timestamps");
  }

  @Test
  void aDeviceThatTwoStringsNameIsOpenedOnce() {
    try (Radios radios = drivers.pool.open(forward(B210), feedback("type=b200"))) {
      assertThat(device.opened).isOne();
      assertThat(requireNonNull(radios.input()).hardware()).isEqualTo("B210 31F0");
    }
    assertThat(device.opened).isZero();
  }

  @Test
  void twoEndsInOneProcessShareADeviceButNotAChannel() {
    Radios sender = drivers.pool.open(forward(B210), null);
    Radios receiver = drivers.pool.open(null, forward(B210));
    assertThatThrownBy(() -> drivers.pool.open(feedback(B210), null))
        .hasMessageContaining("is busy: it is forward.tx.device too");
    sender.close();
    sender.close();
    assertThat(device.opened).isOne();
    receiver.close();
    assertThat(device.opened).isZero();
  }

  @Test
  void argumentsThatOnlyOneSideGivesAreNotDroppedInSilence() {
    assertThat(refusal(forward(B210), feedback(B210 + ",master_clock_rate=8e6")))
        .contains("feedback.rx.device", "write the same string");
  }

  @Test
  void aGainOutOfRangeNeverReachesTheDevice() {
    assertThat(refusal(gain(65), null))
        .isEqualTo("forward.tx.gain_db is 65 dB, but the radio B210 31F0 takes -12 dB to 64 dB.");
    assertThat(device.calls).doesNotContain("TX GAIN 65");
  }

  @Test
  void aRoundedGainIsReportedAsItWasReadBack() {
    device.changes.put(Quantity.GAIN, Math::floor);
    try (Radios radios = drivers.pool.open(gain(30.9), null)) {
      assertThat(requireNonNull(radios.output()).gainDb()).isEqualTo(30);
    }
  }

  @Test
  void aTransmitterThatTookAnotherGainIsTurnedDown() {
    device.changes.put(Quantity.GAIN, gain -> gain + 2);
    assertThat(refusal(gain(30), null)).contains("made it 32 dB");
    assertThat(device.calls).endsWith("TX GAIN -12", "close");
  }

  @ParameterizedTest
  @CsvSource({
    "SAMPLE_RATE, 49, 51, 'stream.sample_rate is 1 MS/s, but the radio B210 31F0 made it 1.000051 MS/s; it takes 225.001 kS/s to 300 kS/s or 900.001 kS/s to 3.2 MS/s.'",
    "FREQUENCY, -999, -1001, 'forward.carrier_hz is 915 MHz, but the radio B210 31F0 made it 914.998999 MHz; it takes 70 MHz to 6 GHz.'",
    "BANDWIDTH, 4e5, 6e5, 'forward.rx.bandwidth_hz is 2 MHz, but the radio B210 31F0 made it 2.6 MHz; it takes 200 kHz to 56 MHz.'",
    "GAIN, 2.5, NaN, 'forward.rx.gain_db is 30 dB, but the radio B210 31F0 made it NaN dB; it takes -12 dB to 64 dB.'"
  })
  void aChangeBeyondRoundingNamesTheKeyAndTheRange(
      Quantity quantity, double rounding, double change, String message) {
    Radios.Setting setting = forward(new Direction.Device(B210, 30, null, 0, 2e6, null, null));
    device.changes.put(quantity, value -> value + rounding);
    drivers.pool.open(null, setting).close();
    device.changes.put(quantity, value -> value + change);
    assertThat(refusal(null, setting)).isEqualTo(message);
  }

  @Test
  void aDriversRefusalIsQuotedWithTheRange() {
    device.changes.put(
        Quantity.SAMPLE_RATE,
        rate -> {
          throw new DriverException("bad rate");
        });
    assertThat(refusal(null, forward(B210)))
        .contains("refused it (bad rate); it takes 225.001 kS/s");
  }

  @Test
  void aDriverThatReadsBackWhateverItWasToldIsHeldToItsRangeAndItsLog() {
    FakeDevice hackrf = drivers.plug("driver=hackrf");
    hackrf.ranges.put(
        Quantity.SAMPLE_RATE, List.of(new Range(1e6, 1e6, 0), new Range(2e6, 2e6, 0)));
    var keys = forward("driver=hackrf").device();
    drivers
        .pool
        .open(new Radios.Setting(LinkDirection.FORWARD, keys, 915e6, 1.5e6, false), null)
        .close();
    assertThat(refusal(new Radios.Setting(LinkDirection.FORWARD, keys, 915e6, 5e5, false), null))
        .endsWith("takes 1 MS/s or 2 MS/s.");
    hackrf.logs = "pipe error";
    assertThat(refusal(forward(keys), null)).contains("refused it (pipe error)");
  }

  @Test
  void aNameThatTheDeviceLacksListsItsChoices() {
    assertThat(refusal(null, forward(new Direction.Device(B210, 0, "LNAW", 0, null, null, null))))
        .contains("forward.rx.antenna is 'LNAW'", "takes TX/RX or RX2");
    assertThat(refusal(null, forward(new Direction.Device(B210, 0, null, 0, null, "gps", null))))
        .contains("forward.rx.clock_source", "internal or external");
    assertThat(refusal(null, forward(new Direction.Device(B210, 0, null, 1, null, null, null))))
        .contains("forward.rx.channel is 1", "only channel 0");
    assertThat(refusal(null, forward(new Direction.Device(B210, 0, null, 0, null, null, "bad=1"))))
        .contains("forward.rx.stream_args is 'bad=1'", "no such format");
  }

  @Test
  void whatTheOtherSideUndoesIsRefusedBeforeTheGainIsRaised() {
    var internal = new Direction.Device(B210, 0, null, 0, null, "internal", null);
    var external = new Direction.Device(B210, 0, null, 0, null, "external", null);
    assertThat(refusal(forward(internal), forward(external)))
        .contains("forward.tx.clock_source", "forward.rx.clock_source");
    device.oneOscillator = true;
    assertThat(refusal(forward(B210), feedback(B210)))
        .contains("forward.carrier_hz is 915 MHz", "one oscillator", "feedback.carrier_hz");
    assertThat(device.calls).doesNotContain("TX GAIN 30");
  }

  @Test
  void aDeviceThatCannotDoItsPartSaysWhy() {
    device.fullDuplex = false;
    drivers.pool.open(forward(B210), null).close();
    assertThat(refusal(forward(B210), feedback(B210))).contains("is half duplex");
    device.txChannels = 0;
    assertThat(refusal(forward(B210), null)).endsWith("cannot send.");
    device.stuckAgc = true;
    assertThat(refusal(null, forward(B210))).endsWith("keeps its AGC on.");
    device.gone = true;
    assertThat(refusal(null, forward(B210))).contains("USB error");
  }

  @Test
  void twoPlutosAreRefusedInOneEndOrTwo() {
    String first = "driver=plutosdr,uri=usb:1.2.5";
    String second = "driver=plutosdr,uri=usb:1.3.5";
    drivers.plug(first);
    drivers.plug(second);
    assertThat(refusal(forward(first), feedback(second))).contains("already uses the Pluto");
    try (var unused = drivers.pool.open(forward(first), feedback(first))) {
      assertThat(refusal(null, forward(second))).contains("already uses the Pluto");
    }
  }

  @Test
  void aPlutoOnUsbIsNotTakenForOneAtAHostName() {
    drivers.plug("driver=plutosdr,uri=usb:1.2.5");
    assertThat(refusal(forward("driver=plutosdr,hostname=pluto2"), null))
        .contains("would open the Pluto at usb:1.2.5");
  }

  @Test
  void aDeviceThatIsMissingBusyOrOneOfSeveralSaysWhatToDo() {
    assertThat(refusal(forward(B210), feedback("driver=lime")))
        .contains("feedback.rx.device", "install soapysdr-module-lms7");
    assertThat(refusal(forward("driver=uhd,serial=0"), null))
        .contains("was not found", "backchannel radios");
    drivers.busy.add(drivers.plug("driver=uhd,serial=7"));
    assertThat(refusal(forward(B210), feedback("serial=7")))
        .contains("claim failed", "busy", "backchannel radios");
    assertThat(refusal(forward("driver=uhd"), null))
        .endsWith("write `driver=uhd,serial=31F0` or `driver=uhd,serial=7`.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "driver=hackrf; TX; ; buffers=2; 131072",
        "driver=hackrf; TX; buffers=9; buffers=9; 131072",
        "driver=lime; TX; latency=0; bufferLength=20000,latency=0; 357",
        "driver=plutosdr; RX; ; bufflen=8192; 8192",
        "driver=rtlsdr; RX; bufflen=65536; buffers=64,bufflen=65536; 32768",
        "driver=remote,remote:driver=hackrf; TX; ; buffers=2,remote:window=80000; 131072"
      })
  void queuesAreShortUnlessTheUserSaysOtherwise(
      String name, Side side, @Nullable String given, String sent, int buffer) {
    FakeDevice radio = drivers.plug(name);
    Radios.Setting setting = forward(new Direction.Device(name, 0, null, 0, null, null, given));
    try (Radios radios =
        side == Side.TX ? drivers.pool.open(setting, null) : drivers.pool.open(null, setting)) {
      assertThat(radio.calls).contains(side + " stream " + sent);
      assertThat(requireNonNull(side == Side.TX ? radios.output() : radios.input()).bufferSamples())
          .isEqualTo(buffer);
    }
  }

  @Test
  void aRemoteStreamWithNoTransportIsRefused() {
    drivers.plug("driver=remote");
    assertThat(refusal(forward("driver=remote,remote:prot=none"), null))
        .contains("carries no samples");
  }

  @Test
  void anotherAbiIsRefusedByName() {
    NativeDrivers.checkAbi("0.8");
    NativeDrivers.checkAbi("0.8-3");
    assertThatThrownBy(() -> NativeDrivers.checkAbi("0.7"))
        .hasMessageContainingAll("'0.7'", "libsoapysdr0.8");
  }
}
