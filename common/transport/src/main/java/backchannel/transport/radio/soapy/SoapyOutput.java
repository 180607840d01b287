package backchannel.transport.radio.soapy;

import backchannel.transport.radio.RadioOutput;
import backchannel.transport.radio.soapy.Device.Stream;
import java.util.concurrent.locks.LockSupport;

/** The sending side of a SoapySDR device. */
final class SoapyOutput extends SoapyStream implements RadioOutput {
  private static final long CLOCK_WAIT_NANOS = 250_000_000;
  private static final long END_BURST_MICROS = 100_000;
  private static final int MAX_STATUSES = 16;
  private static final long HEARTBEAT_NANOS = 250_000_000;

  /** A burst ends on a sample: SoapyUHD takes a write of none for a time-out. */
  private final float[] zero = new float[2];

  private final boolean remote;

  /** Samples with no time leave at once after an underflow, which may be in the other's turn. */
  private final boolean timesEveryWrite;

  private final boolean falseUnderflows;
  private long heartbeatNanos;
  private boolean timed;
  private boolean inBurst;
  private long nextTime = NO_TIME;
  private long written;
  private Event pending = Event.NONE;

  SoapyOutput(Tuner tuner) {
    super(tuner);
    remote = tuner.found().args().remote();
    timesEveryWrite = tuner.inTurns() || habits.needsEveryWriteTimed();
    falseUnderflows = tuner.inTurns() && habits.takesPausesForUnderflows();
  }

  @Override
  void begin() {
    nextTime = NO_TIME;
    written = 0;
    heartbeatNanos = System.nanoTime() - HEARTBEAT_NANOS;
    pending = Event.NONE;
    timed = hasTime && clockRuns();
  }

  /** A LimeSDR's or a bladeRF's time is its receiver's, and stands still while that is off. */
  private boolean clockRuns() {
    long first = timeNanos();
    for (long end = System.nanoTime() + CLOCK_WAIT_NANOS; end - System.nanoTime() > 0; ) {
      LockSupport.parkNanos(1_000_000);
      if (timeNanos() > first) {
        return true;
      }
    }
    return false;
  }

  private long timeNanos() {
    synchronized (device) {
      return device.timeNanos();
    }
  }

  @Override
  void end() {
    if (inBurst) {
      var unused = sendEnd(END_BURST_MICROS);
      inBurst = false;
    }
    timed = false;
  }

  @Override
  public synchronized long now() {
    try {
      return timed ? sampleTime.samples(timeNanos()) : NO_TIME;
    } catch (DriverException e) {
      throw failure(DeviceText.reason(e));
    }
  }

  @Override
  public synchronized int write(
      float[] samples, int from, int count, long time, long timeoutNanos) {
    if (count == 0) {
      return 0;
    }
    if (time != NO_TIME) {
      if (!endBurst(timeoutNanos)) {
        return 0;
      }
      nextTime = time;
    }
    int taken = taken(send(samples, from, count, 0, micros(timeoutNanos)), count);
    inBurst |= taken > 0;
    written += taken;
    nextTime = nextTime == NO_TIME ? NO_TIME : nextTime + taken;
    return taken;
  }

  @Override
  public synchronized boolean endBurst(long timeoutNanos) {
    inBurst = inBurst && taken(sendEnd(micros(timeoutNanos)), 1) == 0;
    return !inBurst;
  }

  private int sendEnd(long timeoutMicros) {
    return send(zero, 0, 1, Stream.END_BURST, timeoutMicros);
  }

  private int send(float[] samples, int from, int count, int flags, long timeoutMicros) {
    boolean stamped = nextTime != NO_TIME && (!inBurst || timesEveryWrite);
    return active()
        .write(
            samples,
            from,
            count,
            stamped ? flags | Stream.HAS_TIME : flags,
            stamped ? sampleTime.nanos(nextTime) : 0,
            timeoutMicros);
  }

  private int taken(int code, int count) {
    if (code > count || habits.writeFailed(count, code, written)) {
      throw failure(Stream.STREAM_ERROR);
    }
    return switch (code) {
      case Stream.TIMEOUT -> 0;
      case Stream.UNDERFLOW -> {
        pending = Event.UNDERFLOW;
        yield 0;
      }
      case Stream.TIME_ERROR -> {
        // They are dropped, as by the drivers that report it later.
        pending = Event.LATE_BURST;
        yield count;
      }
      default -> {
        if (code < 0) {
          throw failure(code);
        }
        yield code;
      }
    };
  }

  /** SoapyRemote takes samples without end once its server has gone. Only a question shows that. */
  private void checkServer() {
    if (remote && !timed && System.nanoTime() - heartbeatNanos >= HEARTBEAT_NANOS) {
      heartbeatNanos = System.nanoTime();
      try {
        var unused = timeNanos();
      } catch (DriverException e) {
        throw failure(DeviceText.reason(e));
      }
    }
  }

  @Override
  public synchronized Event poll() {
    checkServer();
    Event event = pending;
    pending = Event.NONE;
    // It is asked even if it has no status, since SoapyRemote reports a failed write there.
    for (int i = 0; i < MAX_STATUSES && event == Event.NONE; i++) {
      int code = active().status();
      switch (code) {
        case Stream.TIMEOUT, Stream.NOT_SUPPORTED -> {
          return Event.NONE;
        }
        case Stream.UNDERFLOW -> event = falseUnderflows ? Event.NONE : Event.UNDERFLOW;
        case Stream.CORRUPTION -> event = Event.UNDERFLOW;
        case Stream.TIME_ERROR -> event = Event.LATE_BURST;
        case Stream.STREAM_ERROR -> throw failure(code);
        default -> {}
      }
    }
    return event;
  }
}
