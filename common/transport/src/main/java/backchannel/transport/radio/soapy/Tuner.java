package backchannel.transport.radio.soapy;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.experiment.Direction;
import backchannel.transport.radio.Radios;
import backchannel.transport.radio.soapy.Device.Choice;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sets one side of a device, and reads it back: drivers change a setting without a word. */
final class Tuner {
  /** The link follows 200 ppm, for two crystals and two roundings. */
  private static final double RATE_ROUNDING = 50e-6;

  /** Of the sample rate. Synthesizers step by tens of hertz, and the crystals need the search. */
  private static final double CARRIER_ROUNDING = 1e-3;

  private static final double MIN_CARRIER_ROUNDING_HZ = 100;

  /** Analogue filters come in steps of up to 43%. */
  private static final double BANDWIDTH_ROUNDING = 0.25;

  /** Where the driver names no step. An RTL-SDR's are uneven, and over 4 dB at most. */
  private static final double TX_GAIN_ROUNDING_DB = 1;

  private static final double RX_GAIN_ROUNDING_DB = 3;

  private final Device device;
  private final Found found;
  private final Side side;
  private final Radios.Setting setting;
  private final int channel;
  private final Map<Quantity, Double> asked = new EnumMap<>(Quantity.class);
  private final Map<Quantity, Double> readBack = new EnumMap<>(Quantity.class);
  private final Map<Choice, String> chosen = new EnumMap<>(Choice.class);

  private boolean bothSides;

  Tuner(Device device, Found found, Side side, Radios.Setting setting) {
    this.device = device;
    this.found = found;
    this.side = side;
    this.setting = setting;
    channel = setting.device().channel();
  }

  Device device() {
    return device;
  }

  Found found() {
    return found;
  }

  String name() {
    return found.name();
  }

  boolean sharesDevice(Tuner other) {
    return found.sameDevice(other.found);
  }

  double gainDb() {
    return readBack.getOrDefault(Quantity.GAIN, Double.NaN);
  }

  boolean inTurns() {
    return setting.inTurns();
  }

  boolean hasTime() {
    synchronized (device) {
      return device.hasTime() && !found.habits().pretendsTime();
    }
  }

  SampleTime sampleTime() {
    double rate = setting.sampleRate();
    return new SampleTime(
        found.habits().timeRate(rate, readBack.getOrDefault(Quantity.SAMPLE_RATE, rate)));
  }

  /** Joins the device's other users. Refuses a channel that it lacks, or cannot use beside them. */
  void join(List<Tuner> others) {
    synchronized (device) {
      int channels = device.channels(side);
      if (channels == 0) {
        throw refusal(key("device"), quotedDevice(), "cannot " + side.verb);
      }
      if (channel >= channels) {
        throw refusal(
            key("channel"),
            "" + channel,
            channels == 1 ? "has only channel 0" : "has channels 0 to " + (channels - 1));
      }
      if (inTurns() && !hasTime()) {
        throw refusal(
            key("device"),
            quotedDevice(),
            "has no timestamps, without which stream.duplex=time cannot keep the turns apart; use a USRP, a LimeSDR or a bladeRF, or two carriers");
      }
      for (Tuner other : others) {
        if (other.side == side && other.channel == channel) {
          throw refusal(
              key("device"), quotedDevice(), "is busy: it is " + other.key("device") + " too");
        }
        if (other.side != side
            && !(device.fullDuplex(side, channel)
                && device.fullDuplex(other.side, other.channel))) {
          throw refusal(
              key("device"),
              quotedDevice(),
              inTurns()
                  ? "cannot keep receiving while it sends, which stream.duplex=time needs to keep its time"
                  : "is half duplex, and is "
                      + other.key("device")
                      + " too; use a second radio, or leave one direction emulated");
        }
        bothSides |= other.side != side;
        other.bothSides |= other.side != side;
      }
    }
  }

  /** Sets all but the gain, and leaves a transmitter at its least. */
  void tune() {
    Direction.Device keys = setting.device();
    synchronized (device) {
      if (side == Side.TX) {
        turnDown();
      }
      choose(Choice.CLOCK_SOURCE, keys.clockSource());
      set(Quantity.SAMPLE_RATE, setting.sampleRate());
      if (keys.bandwidthHz() != null) {
        set(Quantity.BANDWIDTH, keys.bandwidthHz());
      }
      set(Quantity.FREQUENCY, setting.carrierHz());
      // A LimeSDR Mini picks a port by itself when it is tuned.
      choose(Choice.ANTENNA, keys.antenna());
      if (side == Side.RX && !device.turnOffAgc(channel)) {
        throw refusal(key("gain_db"), Quantity.GAIN.show(keys.gainDb()), "keeps its AGC on");
      }
    }
  }

  void setGain() {
    synchronized (device) {
      set(Quantity.GAIN, setting.device().gainDb());
    }
  }

  /** Refuses what setting the other side has undone. */
  void checkStillTuned(Tuner other) {
    synchronized (device) {
      for (var entry : asked.entrySet()) {
        Quantity quantity = entry.getKey();
        double now = device.get(quantity, side, channel);
        if (!rounds(quantity, entry.getValue(), now)) {
          throw refusal(
              key(quantity),
              quantity.show(entry.getValue()),
              quantity == Quantity.FREQUENCY
                  ? "has one oscillator for this and %s, and is now at %s; use a second radio"
                      .formatted(other.key(quantity), quantity.show(now))
                  : "shares that setting with %s, and is now at %s"
                      .formatted(other.key("device"), quantity.show(now)));
        }
        readBack.put(quantity, now);
      }
      chosen.forEach(
          (choice, name) -> {
            String now = device.get(choice, side, channel);
            if (!now.equals(name)) {
              throw refusal(
                  key(choice),
                  Names.quote(name),
                  "shares that setting with %s, and is now at %s"
                      .formatted(other.key(choice), Names.quote(DeviceText.line(now))));
            }
          });
    }
  }

  /** Some devices keep their oscillator on, and their settings, after they are closed. */
  void release() {
    if (side == Side.TX && asked.containsKey(Quantity.GAIN)) {
      synchronized (device) {
        DriverException.ignore(this::turnDown);
      }
    }
  }

  private void turnDown() {
    ranges(Quantity.GAIN).stream()
        .mapToDouble(Range::min)
        .min()
        .ifPresent(least -> device.set(Quantity.GAIN, side, channel, least));
  }

  private void set(Quantity quantity, double value) {
    // A USRP's range of rates follows its master clock, which follows the rate that is set.
    if (quantity != Quantity.SAMPLE_RATE && !Range.spans(ranges(quantity), value)) {
      throw refusal(quantity, value, "");
    }
    asked.put(quantity, value);
    try {
      var unused = device.takeLoggedError();
      device.set(quantity, side, channel, value);
      String logged = device.takeLoggedError();
      if (found.habits().logsRefusals() && !logged.isEmpty()) {
        throw new DriverException(logged);
      }
    } catch (DriverException e) {
      throw refusal(quantity, value, "refused it (" + DeviceText.reason(e) + ")");
    }
    double now = device.get(quantity, side, channel);
    if (!rounds(quantity, value, now)) {
      throw refusal(quantity, value, "made it " + quantity.show(now));
    }
    if (quantity == Quantity.SAMPLE_RATE
        && !Range.spans(ranges(quantity), now)
        && !Range.spans(ranges(quantity), value)) {
      throw refusal(quantity, value, "");
    }
    readBack.put(quantity, now);
  }

  private boolean rounds(Quantity quantity, double value, double now) {
    double rounding =
        switch (quantity) {
          case SAMPLE_RATE -> RATE_ROUNDING * value;
          case FREQUENCY ->
              Math.max(MIN_CARRIER_ROUNDING_HZ, CARRIER_ROUNDING * setting.sampleRate());
          case BANDWIDTH -> BANDWIDTH_ROUNDING * value;
          case GAIN ->
              ranges(quantity).stream()
                  .mapToDouble(Range::step)
                  .reduce(side == Side.TX ? TX_GAIN_ROUNDING_DB : RX_GAIN_ROUNDING_DB, Math::max);
        };
    return Math.abs(now - value) <= rounding;
  }

  private List<Range> ranges(Quantity quantity) {
    return device.ranges(quantity, side, channel);
  }

  private void choose(Choice choice, @Nullable String typed) {
    if (typed == null) {
      return;
    }
    List<String> names = device.choices(choice, side, channel);
    String has =
        names.isEmpty() ? "has no choice of it" : "takes " + DeviceText.line(Names.either(names));
    String name =
        Names.match(typed, names).orElseThrow(() -> refusal(key(choice), Names.quote(typed), has));
    try {
      device.set(choice, side, channel, name);
    } catch (DriverException e) {
      throw refusal(
          key(choice), Names.quote(typed), "refused it (" + DeviceText.reason(e) + "); it " + has);
    }
    String now = device.get(choice, side, channel);
    if (!now.equals(name)) {
      throw refusal(
          key(choice),
          Names.quote(typed),
          "made it " + Names.quote(DeviceText.line(now)) + "; it " + has);
    }
    chosen.put(choice, name);
  }

  /** The user's, over those that suit the driver. */
  DeviceArgs streamArgs() {
    DeviceArgs args = found.habits().streamArgs(side, setting.sampleRate(), bothSides);
    if (found.args().remote()) {
      args = args.with(Habits.REMOTE.streamArgs(side, setting.sampleRate(), bothSides));
    }
    return args.with(
        DeviceArgs.parse(Objects.requireNonNullElse(setting.device().streamArgs(), "")));
  }

  Device.Stream openStream() {
    return device.stream(side, channel, streamArgs());
  }

  /** Tries the stream, which is not kept: a Pluto's turns its oscillator on. */
  int bufferSamples() {
    String args = Names.quote(Objects.requireNonNullElse(setting.device().streamArgs(), ""));
    if (found.args().remote()
        && found.args().with(streamArgs()).get("remote:prot").equals("none")) {
      throw refusal(key("stream_args"), args, "carries no samples with remote:prot=none");
    }
    synchronized (device) {
      try (Device.Stream stream = openStream()) {
        return Math.max(1, found.habits().bufferSamples(side, streamArgs(), stream.mtu()));
      } catch (DriverException e) {
        String why =
            "cannot set up its stream (" + DeviceText.reason(e) + "); see `backchannel radios`";
        throw setting.device().streamArgs() == null
            ? refusal(key("device"), quotedDevice(), why)
            : refusal(key("stream_args"), args, why);
      }
    }
  }

  private BadInputException refusal(Quantity quantity, double value, String did) {
    List<Range> ranges = ranges(quantity);
    String takes = ranges.isEmpty() ? "names no range" : "takes " + quantity.show(ranges);
    return refusal(
        key(quantity), quantity.show(value), did.isEmpty() ? takes : did + "; it " + takes);
  }

  private BadInputException refusal(String key, String value, String why) {
    return new BadInputException(
        "%s is %s, but the radio %s %s.".formatted(key, value, name(), why));
  }

  private String quotedDevice() {
    return Names.quote(setting.device().device());
  }

  private String key(Quantity quantity) {
    return switch (quantity) {
      case FREQUENCY -> setting.direction().key() + ".carrier_hz";
      case SAMPLE_RATE -> "stream.sample_rate";
      case GAIN -> key("gain_db");
      case BANDWIDTH -> key("bandwidth_hz");
    };
  }

  private String key(Choice choice) {
    return key(choice.name().toLowerCase(Locale.ROOT));
  }

  private String key(String name) {
    return setting.direction().key() + "." + side.key() + "." + name;
  }
}
