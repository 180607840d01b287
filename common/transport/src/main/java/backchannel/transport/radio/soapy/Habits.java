package backchannel.transport.radio.soapy;

import java.util.Arrays;

/** What the drivers' sources show, and their API does not tell. */
enum Habits {
  UHD("uhd", "soapysdr-module-uhd"),
  LIME("lime", "soapysdr-module-lms7"),
  BLADERF("bladerf", "soapysdr-module-bladerf"),
  HACKRF("hackrf", "soapysdr-module-hackrf"),
  RTLSDR("rtlsdr", "soapysdr-module-rtlsdr"),
  PLUTO("plutosdr", ""),
  REMOTE("remote", "soapysdr-module-remote"),
  OTHER("", "");

  static final int PLUTO_TX_SAMPLES = 4096;
  private static final int HACKRF_SAMPLES = 131_072;

  /** A queue for sending is all latency where there are no timestamps. */
  private static final double QUEUE_SECONDS = 0.02;

  /** A Pluto's kernel holds four buffers, and drops the next in silence. */
  private static final double PLUTO_RX_SECONDS = 0.008;

  final String driver;

  private final String debianPackage;

  Habits(String driver, String debianPackage) {
    this.driver = driver;
    this.debianPackage = debianPackage;
  }

  static Habits of(String driver) {
    return Arrays.stream(values()).filter(h -> h.driver.equals(driver)).findAny().orElse(OTHER);
  }

  /** How to get the driver. */
  String remedy() {
    return switch (this) {
      case PLUTO -> "Debian 12 has no package of it, so build SoapyPlutoSDR";
      case OTHER ->
          "`apt-cache search soapysdr-module` lists Debian's, and SOAPY_SDR_PLUGIN_PATH names a folder of others";
      default -> "on Debian, install " + debianPackage;
    };
  }

  /**
   * Stream arguments in place of defaults that queue from 0.1 s to 10 s at 1 MS/s.
   *
   * @param receives whether the device's receiver is in use, which gives some their time
   */
  DeviceArgs streamArgs(Side side, double rate, boolean receives) {
    long queue = Math.max(4 * 4096, (long) (QUEUE_SECONDS * rate));
    boolean tx = side == Side.TX;
    return DeviceArgs.parse(
        switch (this) {
          case LIME -> tx && !receives ? "bufferLength=" + queue : "";
          case BLADERF -> tx && !receives ? "buffers=" + Math.max(8, queue / 4096) : "";
          case HACKRF -> tx ? "buffers=" + (2 + queue / HACKRF_SAMPLES) : "";
          case RTLSDR -> "bufflen=16384,buffers=64";
          case PLUTO -> tx ? "" : "bufflen=" + 1024 * (1 + (long) (PLUTO_RX_SECONDS * rate) / 1024);
          case REMOTE -> tx ? "remote:window=" + 4 * queue : "";
          case UHD, OTHER -> "";
        });
  }

  /** SoapyRemote's MTU is a datagram's, and a Pluto's ignores {@code bufflen}. */
  int bufferSamples(Side side, DeviceArgs streamArgs, int mtu) {
    String text = streamArgs.get("bufflen");
    int length = text.matches("[1-9]\\d{0,7}") ? Integer.parseInt(text) : mtu;
    return switch (this) {
      case HACKRF -> HACKRF_SAMPLES;
      case RTLSDR -> Math.max(mtu, length / 2);
      case PLUTO -> side == Side.TX ? PLUTO_TX_SAMPLES : length;
      default -> mtu;
    };
  }

  /**
   * An RTL-SDR's time counts the samples that have reached the host, so a loss on USB is not in it.
   */
  boolean pretendsTime() {
    return this == RTLSDR;
  }

  /** A LimeSDR sends a packet at once unless the write that fills it has a time. */
  boolean needsEveryWriteTimed() {
    return this == LIME;
  }

  /** LimeSuite counts an underflow for every 0.1 s with nothing to send, between bursts too. */
  boolean takesPausesForUnderflows() {
    return this == LIME;
  }

  /** SoapyLMS7 turns samples into time by the rate that was asked for. */
  double timeRate(double asked, double readBack) {
    return this == LIME ? asked : readBack;
  }

  /** SoapyHackRF reads back what it was asked for, and only logs a refusal. */
  boolean logsRefusals() {
    return this == HACKRF;
  }

  /** SoapyPlutoSDR gives 3, a log level, for a full buffer that it failed to send. */
  boolean writeFailed(int count, int taken, long writtenBefore) {
    long room = PLUTO_TX_SAMPLES - writtenBefore % PLUTO_TX_SAMPLES;
    return this == PLUTO && taken == 3 && Math.min(count, room) > 3;
  }
}
