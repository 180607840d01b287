package backchannel.transport.radio.soapy;

import java.util.List;

/**
 * The part of SoapySDR's device that is used, with its drivers' habits showing. Any method may
 * throw {@link DriverException}. Only a stream's reads, writes and status may overlap other calls.
 */
interface Device extends AutoCloseable {
  int channels(Side side);

  boolean fullDuplex(Side side, int channel);

  boolean hasTime();

  long timeNanos();

  List<Range> ranges(Quantity quantity, Side side, int channel);

  double get(Quantity quantity, Side side, int channel);

  void set(Quantity quantity, Side side, int channel, double value);

  List<String> choices(Choice choice, Side side, int channel);

  String get(Choice choice, Side side, int channel);

  void set(Choice choice, Side side, int channel, String name);

  /** Tells whether the receiver's AGC is off afterwards. */
  boolean turnOffAgc(int channel);

  /** What the driver has logged as an error since this was last asked, or nothing. */
  String takeLoggedError();

  List<StreamArgument> streamArguments(Side side, int channel);

  /** Of complex floats. */
  Stream stream(Side side, int channel, DeviceArgs args);

  @Override
  void close();

  /** A setting that is one of some names. */
  enum Choice {
    ANTENNA,
    CLOCK_SOURCE
  }

  /** Its reads, writes and status give SoapySDR's codes, and neither throw nor allocate. */
  interface Stream extends AutoCloseable {
    int TIMEOUT = -1;
    int STREAM_ERROR = -2;
    int CORRUPTION = -3;
    int OVERFLOW = -4;
    int NOT_SUPPORTED = -5;
    int TIME_ERROR = -6;
    int UNDERFLOW = -7;

    int END_BURST = 1 << 1;
    int HAS_TIME = 1 << 2;
    int MORE_FRAGMENTS = 1 << 5;

    int mtu();

    void activate();

    void deactivate();

    int read(float[] samples, long timeoutMicros);

    /** Of the last read. */
    int flags();

    /** Of the last read. */
    long timeNanos();

    int write(float[] samples, int from, int count, int flags, long timeNanos, long timeoutMicros);

    /** Does not wait. */
    int status();

    /** The driver's words for the code that this thread was just given. */
    String explain(int code);

    @Override
    void close();
  }
}
