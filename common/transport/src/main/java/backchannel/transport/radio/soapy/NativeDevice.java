package backchannel.transport.radio.soapy;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;

/** A device behind SoapySDR's C API. */
final class NativeDevice implements Device {
  private final long handle;
  private final Memory emptyString = new Memory(1);

  NativeDevice(long handle) {
    this.handle = handle;
    emptyString.clear();
  }

  private static <T> T checked(T result) {
    SoapyC.check();
    return result;
  }

  @Override
  public int channels(Side side) {
    return checked(SoapyC.getNumChannels(handle, side.code)).intValue();
  }

  @Override
  public boolean fullDuplex(Side side, int channel) {
    return checked(SoapyC.getFullDuplex(handle, side.code, channel)) != 0;
  }

  @Override
  public boolean hasTime() {
    return checked(SoapyC.hasHardwareTime(handle, "")) != 0;
  }

  @Override
  public long timeNanos() {
    long nanos = SoapyC.getHardwareTime(handle, emptyString);
    SoapyC.check();
    return nanos;
  }

  @Override
  public List<Range> ranges(Quantity quantity, Side side, int channel) {
    if (quantity == Quantity.GAIN) {
      SoapyC.GainRange range = checked(SoapyC.getGainRange(handle, side.code, channel));
      return List.of(new Range(range.min, range.max, range.step));
    }
    long[] length = {0};
    Pointer array =
        checked(
            switch (quantity) {
              case FREQUENCY -> SoapyC.getFrequencyRange(handle, side.code, channel, length);
              case SAMPLE_RATE -> SoapyC.getSampleRateRange(handle, side.code, channel, length);
              default -> SoapyC.getBandwidthRange(handle, side.code, channel, length);
            });
    List<Range> ranges = new ArrayList<>();
    for (long i = 0; i < length[0]; i++) {
      double[] range = array.getDoubleArray(i * SoapyC.RANGE_BYTES, 3);
      ranges.add(new Range(range[0], range[1], range[2]));
    }
    SoapyC.free(array);
    return ranges;
  }

  @Override
  public double get(Quantity quantity, Side side, int channel) {
    return checked(
        switch (quantity) {
          case FREQUENCY -> SoapyC.getFrequency(handle, side.code, channel);
          case SAMPLE_RATE -> SoapyC.getSampleRate(handle, side.code, channel);
          case GAIN -> SoapyC.getGain(handle, side.code, channel);
          case BANDWIDTH -> SoapyC.getBandwidth(handle, side.code, channel);
        });
  }

  @Override
  public void set(Quantity quantity, Side side, int channel, double value) {
    checked(
        switch (quantity) {
          case FREQUENCY -> SoapyC.setFrequency(handle, side.code, channel, value, 0);
          case SAMPLE_RATE -> SoapyC.setSampleRate(handle, side.code, channel, value);
          case GAIN -> SoapyC.setGain(handle, side.code, channel, value);
          case BANDWIDTH -> SoapyC.setBandwidth(handle, side.code, channel, value);
        });
  }

  @Override
  public List<String> choices(Choice choice, Side side, int channel) {
    long[] length = {0};
    Pointer names =
        checked(
            choice == Choice.ANTENNA
                ? SoapyC.listAntennas(handle, side.code, channel, length)
                : SoapyC.listClockSources(handle, length));
    return SoapyC.takeStrings(names, length[0]);
  }

  @Override
  public String get(Choice choice, Side side, int channel) {
    return SoapyC.takeString(
        checked(
            choice == Choice.ANTENNA
                ? SoapyC.getAntenna(handle, side.code, channel)
                : SoapyC.getClockSource(handle)));
  }

  @Override
  public void set(Choice choice, Side side, int channel, String name) {
    checked(
        choice == Choice.ANTENNA
            ? SoapyC.setAntenna(handle, side.code, channel, name)
            : SoapyC.setClockSource(handle, name));
  }

  @Override
  public boolean turnOffAgc(int channel) {
    if (checked(SoapyC.hasGainMode(handle, Side.RX.code, channel)) == 0) {
      return true;
    }
    checked(SoapyC.setGainMode(handle, Side.RX.code, channel, (byte) 0));
    return checked(SoapyC.getGainMode(handle, Side.RX.code, channel)) == 0;
  }

  @Override
  public String takeLoggedError() {
    return DriverLog.takeError();
  }

  @Override
  public List<StreamArgument> streamArguments(Side side, int channel) {
    long[] length = {0};
    Pointer array = checked(SoapyC.getStreamArgsInfo(handle, side.code, channel, length));
    List<StreamArgument> arguments = new ArrayList<>();
    for (long i = 0; i < length[0]; i++) {
      // Its key, value, name and description come first.
      Pointer[] texts = array.getPointerArray(i * SoapyC.ARG_INFO_BYTES, 4);
      arguments.add(
          new StreamArgument(
              SoapyC.string(texts[0]), SoapyC.string(texts[1]), SoapyC.string(texts[3])));
    }
    SoapyC.clearArgInfoList(array, length[0]);
    return arguments;
  }

  @Override
  public Stream stream(Side side, int channel, DeviceArgs args) {
    Pointer kwargs = SoapyC.parseKwargs(args.toString()).getPointer();
    try (Memory channels = new Memory(Long.BYTES)) {
      channels.setLong(0, channel);
      return new NativeStream(
          handle, checked(SoapyC.setupStream(handle, side.code, "CF32", channels, 1, kwargs)));
    } finally {
      SoapyC.clearKwargs(kwargs);
    }
  }

  @Override
  public void close() {
    checked(SoapyC.unmake(handle));
  }
}
