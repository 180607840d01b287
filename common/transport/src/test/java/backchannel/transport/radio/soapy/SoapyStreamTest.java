package backchannel.transport.radio.soapy;

import static backchannel.transport.radio.RadioStream.NO_TIME;
import static backchannel.transport.radio.soapy.Device.Stream.HAS_TIME;
import static backchannel.transport.radio.soapy.Device.Stream.MORE_FRAGMENTS;
import static backchannel.transport.radio.soapy.Device.Stream.NOT_SUPPORTED;
import static backchannel.transport.radio.soapy.Device.Stream.OVERFLOW;
import static backchannel.transport.radio.soapy.Device.Stream.STREAM_ERROR;
import static backchannel.transport.radio.soapy.Device.Stream.TIMEOUT;
import static backchannel.transport.radio.soapy.Device.Stream.TIME_ERROR;
import static backchannel.transport.radio.soapy.Device.Stream.UNDERFLOW;
import static backchannel.transport.radio.soapy.FakeDrivers.feedback;
import static backchannel.transport.radio.soapy.FakeDrivers.forward;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.experiment.failure.RunFailedException;
import backchannel.transport.radio.RadioInput;
import backchannel.transport.radio.RadioOutput;
import backchannel.transport.radio.RadioOutput.Event;
import backchannel.transport.radio.Radios;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SoapyStreamTest {
  private final FakeDrivers drivers = new FakeDrivers();
  private final float[] samples = new float[2 * 4096];
  private FakeDevice device = new FakeDevice();

  private RadioOutput output(String driver) {
    device = drivers.plug("driver=" + driver);
    RadioOutput output =
        requireNonNull(drivers.pool.open(forward("driver=" + driver), null).output());
    output.activate();
    device.calls.clear();
    return output;
  }

  private RadioInput input(String driver) {
    device = drivers.plug("driver=" + driver);
    RadioInput input = requireNonNull(drivers.pool.open(null, forward("driver=" + driver)).input());
    input.activate();
    return input;
  }

  private long timeOfRead(RadioInput input, int count, int flags, long nanos) {
    device.reads.add(new long[] {count, flags, nanos});
    assertThat(input.read(samples, 0)).isEqualTo(count);
    return input.readTime();
  }

  @Test
  void aTimedWriteEndsTheBurstBeforeIt() {
    RadioOutput output = output("uhd");
    device.writes.addAll(List.of(TIMEOUT, 60, 40, TIMEOUT));
    assertThat(output.write(samples, 0, 100, 7000, 0)).isZero();
    assertThat(output.write(samples, 0, 100, 7000, 0)).isEqualTo(60);
    assertThat(output.write(samples, 60, 40, NO_TIME, 0)).isEqualTo(40);
    assertThat(output.write(samples, 0, 100, 9000, 0)).isZero();
    assertThat(output.write(samples, 0, 100, 9000, 0)).isEqualTo(100);
    assertThat(device.calls)
        .containsExactly(
            "write 100 at 7000000",
            "write 100 at 7000000",
            "write 40",
            "write 1 end",
            "write 1 end",
            "write 100 at 9000000");
  }

  @Test
  void everyWriteToALimeSdrCarriesItsTime() {
    RadioOutput output = output("lime");
    output.write(samples, 0, 100, 7000, 0);
    output.write(samples, 0, 50, NO_TIME, 0);
    output.deactivate();
    assertThat(device.calls)
        .startsWith("write 100 at 7000000", "write 50 at 7100000", "write 1 at 7150000 end");
  }

  /** Only a LimeSDR reports an underflow for the pause after a burst that was ended. */
  @ParameterizedTest
  @CsvSource({"uhd, UNDERFLOW", "bladerf, UNDERFLOW", "lime, NONE"})
  void inTurnsNoSampleLeavesWithoutItsTime(String driver, Event event) {
    device = drivers.plug("driver=" + driver);
    Radios.Setting setting = FakeDrivers.inTurns(forward("driver=" + driver));
    RadioOutput output = requireNonNull(drivers.pool.open(setting, null).output());
    output.activate();
    device.calls.clear();
    output.write(samples, 0, 100, 7000, 0);
    output.write(samples, 0, 50, NO_TIME, 0);
    device.writes.add(TIMEOUT);
    assertThat(output.endBurst(0)).isFalse();
    assertThat(output.endBurst(0)).isTrue();
    assertThat(output.endBurst(0)).isTrue();

    assertThat(device.calls)
        .containsExactly(
            "write 100 at 7000000",
            "write 50 at 7100000",
            "write 1 at 7150000 end",
            "write 1 at 7150000 end");
    device.statuses.add(UNDERFLOW);
    assertThat(output.poll()).isEqualTo(event);
  }

  @Test
  void aClockThatStandsStillIsNoClock() {
    RadioOutput output = output("lime");
    assertThat(output.now()).isEqualTo(device.nanos / 1000);
    output.deactivate();
    device.nanosPerAsk = 0;
    output.activate();
    assertThat(output.now()).isEqualTo(NO_TIME);
  }

  @Test
  void timeCountsSamplesAtTheRateThatWasReadBack() {
    device = drivers.plug("driver=uhd");
    device.changes.put(Quantity.SAMPLE_RATE, rate -> rate + 10);
    RadioOutput output = requireNonNull(drivers.pool.open(forward("driver=uhd"), null).output());
    output.activate();
    output.write(samples, 0, 1, 600_006_000, 0);
    assertThat(device.calls).endsWith("write 1 at 600000000000");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 61.44e6, 1e7 / 3, 999_999.9937})
  void timesSince1970AreExact(double rate) {
    SampleTime time = new SampleTime(rate);
    for (long nanos : new long[] {-77_777, 123_456_789, 1_800_000_000_123_456_789L}) {
      BigDecimal exact = new BigDecimal(rate).multiply(BigDecimal.valueOf(nanos, 9));
      long count = exact.setScale(0, RoundingMode.HALF_UP).longValueExact();
      assertThat(time.samples(nanos)).isEqualTo(count);
      assertThat(time.nanos(count))
          .isEqualTo(
              BigDecimal.valueOf(count, -9)
                  .divide(new BigDecimal(rate), 0, RoundingMode.HALF_UP)
                  .longValueExact());
    }
  }

  @Test
  void aDeactivatedTransmitterHasNoStreamAndCanStartAgain() {
    RadioOutput output = output("uhd");
    output.write(samples, 0, 100, NO_TIME, 0);
    output.deactivate();
    output.deactivate();
    assertThat(device.calls)
        .containsExactly("write 100", "write 1 end", "deactivate", "close stream");
    assertThatThrownBy(() -> output.write(samples, 0, 1, NO_TIME, 0))
        .isInstanceOf(RunFailedException.class);
    output.activate();
    assertThat(output.write(samples, 0, 100, 7000, 0)).isEqualTo(100);
    assertThat(device.calls).endsWith("activate", "write 100 at 7000000");
  }

  @Test
  void anUnpluggedDeviceIsNamedAndClosesQuietly() {
    device = drivers.plug("driver=uhd,label=B210");
    Radios radios = drivers.pool.open(forward("driver=uhd"), feedback("driver=uhd"));
    RadioOutput output = requireNonNull(radios.output());
    RadioInput input = requireNonNull(radios.input());
    output.activate();
    input.activate();
    output.write(samples, 0, 100, NO_TIME, 0);
    device.gone = true;
    device.reads.add(new long[] {STREAM_ERROR, 0, 0});
    device.statuses.add(STREAM_ERROR);
    for (Runnable call :
        List.<Runnable>of(
            () -> input.read(samples, 0),
            () -> output.write(samples, 0, 1, NO_TIME, 0),
            output::now,
            output::poll)) {
      assertThatThrownBy(call::run)
          .isInstanceOf(RunFailedException.class)
          .hasMessageStartingWith("The radio B210 has failed");
    }
    radios.close();
    assertThat(device.streams).isZero();
    assertThat(device.opened).isZero();
    assertThatThrownBy(output::activate).hasMessageContaining("closed");
  }

  @Test
  void aServerThatHasGoneIsNoticedWithoutTimestamps() {
    device = drivers.plug("driver=remote");
    device.hasTime = false;
    RadioOutput output = requireNonNull(drivers.pool.open(forward("driver=remote"), null).output());
    output.activate();
    assertThat(output.now()).isEqualTo(NO_TIME);
    device.gone = true;
    assertThatThrownBy(output::poll).isInstanceOf(RunFailedException.class);
  }

  @Test
  void aPlutosFailedWriteIsNotTakenForThreeSamples() {
    RadioOutput output = output("plutosdr");
    device.writes.addAll(List.of(4093, 3, 3));
    output.write(samples, 0, 4093, NO_TIME, 0);
    assertThat(output.write(samples, 0, 100, NO_TIME, 0)).isEqualTo(3);
    assertThatThrownBy(() -> output.write(samples, 0, 4096, NO_TIME, 0))
        .isInstanceOf(RunFailedException.class);
  }

  @Test
  void eventsComeFromTheStatusOrFromTheWrite() {
    RadioOutput output = output("bladerf");
    device.writes.add(TIME_ERROR);
    device.statuses.addAll(List.of(0, UNDERFLOW, TIME_ERROR, NOT_SUPPORTED));
    assertThat(output.write(samples, 0, 100, 1, 0)).isEqualTo(100);
    assertThat(List.of(output.poll(), output.poll(), output.poll(), output.poll()))
        .containsExactly(Event.LATE_BURST, Event.UNDERFLOW, Event.LATE_BURST, Event.NONE);
  }

  @Test
  void readTimesShowGapsAndNoRounding() {
    RadioInput input = input("uhd");
    long first = timeOfRead(input, 100, HAS_TIME, 1_000_499);
    assertThat(timeOfRead(input, 60, HAS_TIME | MORE_FRAGMENTS, 1_100_501)).isEqualTo(first + 100);
    assertThat(timeOfRead(input, 40, 0, 0)).isEqualTo(first + 160);
    device.reads.addAll(List.of(new long[] {OVERFLOW, 0, 0}, new long[] {TIMEOUT, 0, 0}));
    assertThat(input.read(samples, 0)).isEqualTo(RadioInput.OVERFLOW);
    assertThat(input.read(samples, 0)).isZero();
    assertThat(timeOfRead(input, 100, HAS_TIME, 6_000_499)).isEqualTo(first + 5000);
    assertThat(timeOfRead(input, 100, 0, 0)).isEqualTo(NO_TIME);
  }

  @Test
  void anRtlSdrsPretendedTimeIsIgnored() {
    assertThat(timeOfRead(input("rtlsdr"), 100, HAS_TIME, 1000)).isEqualTo(NO_TIME);
  }
}
