package backchannel.transport.radio.soapy;

import backchannel.experiment.failure.RunFailedException;
import backchannel.transport.radio.RadioStream;
import org.jspecify.annotations.Nullable;

/**
 * What both sides share. The driver's stream exists only while this is active. Closing it is what
 * turns a Pluto's or a bladeRF's transmitter off, and what empties a HackRF's or SoapyRemote's
 * queue.
 */
abstract class SoapyStream implements RadioStream {
  final Device device;
  final Habits habits;
  final SampleTime sampleTime;
  final boolean hasTime;
  private final Tuner tuner;
  private final int bufferSamples;
  private Device.@Nullable Stream stream;
  private boolean closed;

  SoapyStream(Tuner tuner) {
    this.tuner = tuner;
    device = tuner.device();
    habits = tuner.found().habits();
    sampleTime = tuner.sampleTime();
    bufferSamples = tuner.bufferSamples();
    hasTime = tuner.hasTime();
  }

  @Override
  public final String hardware() {
    return tuner.name();
  }

  @Override
  public final double gainDb() {
    return tuner.gainDb();
  }

  @Override
  public final int bufferSamples() {
    return bufferSamples;
  }

  @Override
  public final synchronized void activate() {
    if (closed) {
      throw failure("it is closed");
    }
    if (stream != null) {
      return;
    }
    try {
      synchronized (device) {
        var unused = device.takeLoggedError();
        stream = tuner.openStream();
        stream.activate();
      }
      begin();
    } catch (DriverException e) {
      deactivate();
      throw failure(DeviceText.reason(e));
    }
  }

  @Override
  public final synchronized void deactivate() {
    if (stream != null) {
      end();
      synchronized (device) {
        DriverException.ignore(stream::deactivate);
        DriverException.ignore(stream::close);
      }
      stream = null;
    }
  }

  /** Waits for a read or a write that is under way, whose memory the driver would free. */
  final synchronized void close() {
    closed = true;
    deactivate();
  }

  /** Follows each activation. */
  abstract void begin();

  /** Comes before each deactivation, and does not throw. */
  abstract void end();

  final Device.Stream active() {
    if (stream == null) {
      throw failure("its stream is stopped");
    }
    return stream;
  }

  /** Some drivers count whole milliseconds, and to a bladeRF none means no limit. */
  static long micros(long timeoutNanos) {
    return Math.max(1000, timeoutNanos / 1000);
  }

  final RunFailedException failure(int code) {
    return failure(DeviceText.reason(new DriverException(active().explain(code))));
  }

  final RunFailedException failure(String reason) {
    return new RunFailedException(
        "The radio %s has failed, or was unplugged: %s.".formatted(hardware(), reason));
  }
}
