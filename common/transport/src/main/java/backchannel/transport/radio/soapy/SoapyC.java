package backchannel.transport.radio.soapy;

import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.ptr.PointerByReference;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * SoapySDR 0.8's C functions and structures, on a 64-bit machine. No array goes to a function that
 * a stream calls, so those neither allocate nor hold up the collector.
 */
final class SoapyC {
  static final int RANGE_BYTES = 24;
  static final int KWARGS_BYTES = 24;
  static final int ARG_INFO_BYTES = 96;

  private SoapyC() {}

  /** The C name of a method here. */
  static String symbol(String method) {
    return switch (method) {
      case "errToStr",
          "free",
          "setLogLevel",
          "registerLogHandler",
          "listModules",
          "getLoaderResult" ->
          "SoapySDR_" + method;
      case "clearStrings", "clearKwargs", "clearKwargsList", "clearArgInfoList" ->
          "SoapySDR" + method.substring("clear".length()) + "_clear";
      case "parseKwargs" -> "SoapySDRKwargs_fromString";
      default -> "SoapySDRDevice_" + method;
    };
  }

  /** SoapySDRRange. */
  @Structure.FieldOrder({"min", "max", "step"})
  public static final class GainRange extends Structure implements Structure.ByValue {
    public double min;
    public double max;
    public double step;
  }

  /** SoapySDRKwargs. */
  @Structure.FieldOrder({"size", "keys", "values"})
  public static final class Kwargs extends Structure implements Structure.ByValue {
    public long size;
    public long keys;
    public long values;
  }

  static native String errToStr(int code);

  static native void free(Pointer memory);

  static native void setLogLevel(int level);

  static native void registerLogHandler(Pointer handler);

  static native Pointer listModules(long[] length);

  static native Kwargs getLoaderResult(String path);

  static native void clearStrings(PointerByReference strings, long length);

  static native void clearKwargs(Pointer args);

  static native void clearKwargsList(Pointer list, long length);

  static native void clearArgInfoList(Pointer list, long length);

  static native Kwargs parseKwargs(String text);

  static native int lastStatus();

  static native String lastError();

  static native Pointer enumerateStrArgs(String args, long[] length);

  static native long makeStrArgs(String args);

  static native int unmake(long device);

  static native long getNumChannels(long device, int side);

  static native byte getFullDuplex(long device, int side, long channel);

  static native byte hasHardwareTime(long device, String what);

  static native long getHardwareTime(long device, Pointer what);

  static native Pointer listAntennas(long device, int side, long channel, long[] length);

  static native Pointer getAntenna(long device, int side, long channel);

  static native int setAntenna(long device, int side, long channel, String name);

  static native Pointer listClockSources(long device, long[] length);

  static native Pointer getClockSource(long device);

  static native int setClockSource(long device, String name);

  static native byte hasGainMode(long device, int side, long channel);

  static native byte getGainMode(long device, int side, long channel);

  static native int setGainMode(long device, int side, long channel, byte automatic);

  static native GainRange getGainRange(long device, int side, long channel);

  static native double getGain(long device, int side, long channel);

  static native int setGain(long device, int side, long channel, double value);

  static native Pointer getFrequencyRange(long device, int side, long channel, long[] length);

  static native double getFrequency(long device, int side, long channel);

  static native int setFrequency(long device, int side, long channel, double value, long args);

  static native Pointer getSampleRateRange(long device, int side, long channel, long[] length);

  static native double getSampleRate(long device, int side, long channel);

  static native int setSampleRate(long device, int side, long channel, double value);

  static native Pointer getBandwidthRange(long device, int side, long channel, long[] length);

  static native double getBandwidth(long device, int side, long channel);

  static native int setBandwidth(long device, int side, long channel, double value);

  static native Pointer getStreamArgsInfo(long device, int side, long channel, long[] length);

  static native long setupStream(
      long device, int side, String format, Pointer channels, long count, Pointer args);

  static native int closeStream(long device, long stream);

  static native long getStreamMTU(long device, long stream);

  static native int activateStream(long device, long stream, int flags, long timeNanos, long count);

  static native int deactivateStream(long device, long stream, int flags, long timeNanos);

  static native int readStream(
      long device,
      long stream,
      Pointer buffers,
      long count,
      Pointer flags,
      Pointer timeNanos,
      long timeoutMicros);

  static native int writeStream(
      long device,
      long stream,
      Pointer buffers,
      long count,
      Pointer flags,
      long timeNanos,
      long timeoutMicros);

  static native int readStreamStatus(
      long device,
      long stream,
      Pointer channels,
      Pointer flags,
      Pointer timeNanos,
      long timeoutMicros);

  /** Throws if this thread's last call to a device failed. */
  static void check() {
    if (lastStatus() != 0) {
      throw new DriverException(lastError());
    }
  }

  static String string(@Nullable Pointer text) {
    return text == null ? "" : text.getString(0, "UTF-8");
  }

  /** Reads a string, and frees it. */
  static String takeString(Pointer text) {
    String string = string(text);
    free(text);
    return string;
  }

  /** Reads an array of strings, and frees it. */
  static List<String> takeStrings(Pointer array, long length) {
    List<String> strings = new ArrayList<>();
    for (long i = 0; i < length; i++) {
      strings.add(string(array.getPointer(8 * i)));
    }
    clearStrings(new PointerByReference(array), length);
    return strings;
  }

  static DeviceArgs args(Pointer kwargs) {
    SortedMap<String, String> pairs = new TreeMap<>();
    for (long i = 0; i < kwargs.getLong(0); i++) {
      pairs.put(
          string(kwargs.getPointer(8).getPointer(8 * i)),
          string(kwargs.getPointer(16).getPointer(8 * i)));
    }
    return new DeviceArgs(pairs);
  }
}
