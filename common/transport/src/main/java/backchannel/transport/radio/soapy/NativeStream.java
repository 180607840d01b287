package backchannel.transport.radio.soapy;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;

/** A stream behind SoapySDR's C API. Samples are copied through memory outside the heap. */
final class NativeStream implements Device.Stream {
  private static final int MAX_SAMPLES = 1 << 14;

  /** SoapyRemote and SoapyBladeRF scale by a power of two, so that +1 would wrap around to −1. */
  private static final float MAX_VALUE = 2047f / 2048;

  private final long device;
  private final long stream;
  private final Memory memory = new Memory(32 + 2L * Float.BYTES * MAX_SAMPLES);
  private final Pointer buffers = memory.share(0);
  private final Pointer flags = memory.share(8);
  private final Pointer time = memory.share(16);
  private final Pointer channels = memory.share(24);
  private final Pointer data = memory.share(32);
  private final float[] limited = new float[2 * MAX_SAMPLES];

  NativeStream(long device, long stream) {
    this.device = device;
    this.stream = stream;
    buffers.setPointer(0, data);
  }

  @Override
  public int mtu() {
    long mtu = SoapyC.getStreamMTU(device, stream);
    SoapyC.check();
    return (int) Math.min(mtu, 1 << 24);
  }

  @Override
  public void activate() {
    check(SoapyC.activateStream(device, stream, 0, 0, 0));
  }

  @Override
  public void deactivate() {
    check(SoapyC.deactivateStream(device, stream, 0, 0));
  }

  private void check(int code) {
    if (code != 0) {
      throw new DriverException(explain(code));
    }
  }

  @Override
  public int read(float[] samples, long timeoutMicros) {
    int room = Math.min(MAX_SAMPLES, samples.length / 2);
    flags.setInt(0, 0);
    int count = SoapyC.readStream(device, stream, buffers, room, flags, time, timeoutMicros);
    if (count > room) {
      return STREAM_ERROR;
    }
    if (count > 0) {
      data.read(0, samples, 0, 2 * count);
    }
    return count;
  }

  @Override
  public int flags() {
    return flags.getInt(0);
  }

  @Override
  public long timeNanos() {
    return time.getLong(0);
  }

  @Override
  public int write(
      float[] samples, int from, int count, int writeFlags, long timeNanos, long timeoutMicros) {
    int part = Math.min(count, MAX_SAMPLES);
    for (int i = 0; i < 2 * part; i++) {
      float value = samples[2 * from + i];
      limited[i] = value > MAX_VALUE ? MAX_VALUE : value < -MAX_VALUE ? -MAX_VALUE : value;
    }
    data.write(0, limited, 0, 2 * part);
    flags.setInt(0, writeFlags);
    return SoapyC.writeStream(device, stream, buffers, part, flags, timeNanos, timeoutMicros);
  }

  @Override
  public int status() {
    flags.setInt(0, 0);
    return SoapyC.readStreamStatus(device, stream, channels, flags, time, 0);
  }

  @Override
  public String explain(int code) {
    String words = SoapyC.lastStatus() != 0 ? SoapyC.lastError() : DriverLog.takeError();
    return words.isEmpty() ? SoapyC.errToStr(code) : words;
  }

  @Override
  public void close() {
    var unused = SoapyC.closeStream(device, stream);
    memory.close();
    SoapyC.check();
  }
}
