package backchannel.transport.radio.soapy;

import backchannel.transport.radio.RadioInput;
import backchannel.transport.radio.soapy.Device.Stream;

/** The receiving side of a SoapySDR device. */
final class SoapyInput extends SoapyStream implements RadioInput {
  private long time = NO_TIME;

  /** Of the rest of a buffer, to which SoapyRemote gives no time. */
  private long fragmentTime = NO_TIME;

  private long stampTime = NO_TIME;
  private long stampNanos;

  SoapyInput(Tuner tuner) {
    super(tuner);
  }

  @Override
  void begin() {
    time = NO_TIME;
    fragmentTime = NO_TIME;
    stampTime = NO_TIME;
  }

  @Override
  void end() {}

  @Override
  public synchronized int read(float[] samples, long timeoutNanos) {
    Stream stream = active();
    int count = stream.read(samples, micros(timeoutNanos));
    if (count > 0) {
      time =
          hasTime && (stream.flags() & Stream.HAS_TIME) != 0
              ? timeOf(stream.timeNanos())
              : fragmentTime;
      boolean more = time != NO_TIME && (stream.flags() & Stream.MORE_FRAGMENTS) != 0;
      fragmentTime = more ? time + count : NO_TIME;
      return count;
    }
    return switch (count) {
      case 0, Stream.TIMEOUT -> 0;
      case Stream.OVERFLOW, Stream.CORRUPTION, Stream.TIME_ERROR -> OVERFLOW;
      default -> throw failure(count);
    };
  }

  /** By steps, since a USRP's samples may lie half way between two counts, and round either way. */
  private long timeOf(long nanos) {
    stampTime =
        stampTime == NO_TIME
            ? sampleTime.samples(nanos)
            : stampTime + sampleTime.samples(nanos - stampNanos);
    stampNanos = nanos;
    return stampTime;
  }

  @Override
  public long readTime() {
    return time;
  }
}
