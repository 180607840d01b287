package backchannel.experiment.keys;

import static backchannel.coding.text.Unit.DECIBELS;
import static backchannel.coding.text.Unit.DEGREES;
import static backchannel.coding.text.Unit.HERTZ;

import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import backchannel.experiment.Direction;
import backchannel.experiment.Impairments;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Section;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the keys that {@code forward} and {@code feedback} share. */
record DirectionReader(double sampleRate, NamedFiles files) {
  private static final int MOST_PATHS = 32;

  /** Far less than the shortest slot, so that an echo ends in the next block. */
  private static final int LONGEST_ECHO_SAMPLES = 200;

  Direction read(Section section) {
    return new Direction(
        section.find("delay").map(f -> f.nanos(ExperimentReader.MAX_DELAY)).orElse(1_000_000L),
        section.find("jitter").map(f -> f.nanos(ExperimentReader.MAX_DELAY)).orElse(0L),
        section.find("loss").map(f -> f.number(Unit.PROBABILITY, 0, 1)).orElse(0.0),
        impairments(section),
        zmq(section));
  }

  private Impairments impairments(Section section) {
    return new Impairments(
        offset(section, "gain_db", DECIBELS, 120),
        offset(section, "phase_deg", DEGREES, 360),
        offset(section, "frequency_offset_hz", HERTZ, sampleRate / 2),
        offset(section, "clock_offset_ppm", Unit.PPM, 1000),
        section.find("dc_offset_db").map(f -> f.number(DECIBELS, -200, 40)).orElse(null),
        optional(section, "iq_imbalance", DirectionReader::iqImbalance),
        optional(section, "fading", this::fading),
        optional(section, "quantizer", DirectionReader::quantizer),
        optional(section, "interference", this::interference),
        section.find("multipath").map(this::multipath).orElse(List.of()));
  }

  private List<Impairments.Echo> multipath(Field field) {
    List<Field> paths = field.items("[{delay: 0}, {delay: 2us, gain_db: -12, phase_deg: 90}]");
    if (paths.size() > MOST_PATHS) {
      throw field.refuse("may have up to " + MOST_PATHS + " paths, not " + paths.size());
    }
    return paths.stream().map(path -> echo(new Section(path.key(), path.node()))).toList();
  }

  private Impairments.Echo echo(Section path) {
    Field delay = path.allow(List.of("delay", "gain_db", "phase_deg")).get("delay");
    long nanos = delay.nanos(ExperimentReader.MAX_DELAY);
    if (nanos / 1e9 * sampleRate > LONGEST_ECHO_SAMPLES) {
      throw delay.refuse(
          "may be up to "
              + LONGEST_ECHO_SAMPLES
              + " samples, and "
              + Names.quote(delay.text())
              + " is "
              + Numbers.rounded(nanos / 1e9 * sampleRate));
    }
    return new Impairments.Echo(
        nanos, offset(path, "gain_db", DECIBELS, 120), offset(path, "phase_deg", DEGREES, 360));
  }

  private static double offset(Section section, String key, Unit unit, double limit) {
    return section.find(key).map(f -> f.number(unit, -limit, limit)).orElse(0.0);
  }

  private static <T> @Nullable T optional(Section parent, String key, Function<Section, T> reader) {
    Section section = KeyTable.open(parent, key);
    return section.isEmpty() ? null : reader.apply(section);
  }

  private static Impairments.IqImbalance iqImbalance(Section section) {
    return new Impairments.IqImbalance(
        offset(section, "gain_db", DECIBELS, 20), offset(section, "phase_deg", DEGREES, 45));
  }

  private Impairments.Fading fading(Section section) {
    return new Impairments.Fading(
        section.find("k_factor").map(f -> f.number(Unit.NONE, 0, 1e6)).orElse(0.0),
        section.find("doppler_hz").map(f -> f.number(HERTZ, 0, sampleRate / 2)).orElse(0.0));
  }

  private static Impairments.Quantizer quantizer(Section section) {
    return new Impairments.Quantizer(
        (int) section.get("bits").integer(1, 24),
        section.find("headroom_db").map(f -> f.number(DECIBELS, -20, 60)).orElse(12.0));
  }

  private Impairments.Interference interference(Section section) {
    return new Impairments.Interference(
        files.locate(section.get("recording")), offset(section, "power_db", DECIBELS, 120));
  }

  /** Endpoints may stay in a file under {@code medium: model}, but not under no medium at all. */
  private static Direction.@Nullable Zmq zmq(Section section) {
    Optional<String> medium = section.find("medium").map(f -> f.choice(List.of("model", "zmq")));
    Optional<Field> endpoint =
        section.find("send").or(() -> section.find("receive")).or(() -> section.find("level_db"));
    if (medium.isEmpty() && endpoint.isPresent()) {
      throw endpoint.get().refuse("has no effect without " + section.path() + ".medium: zmq");
    }
    double levelDb = offset(section, "level_db", DECIBELS, 120);
    return medium.orElse("model").equals("zmq")
        ? new Direction.Zmq(
            endpoint(section.get("send")), endpoint(section.get("receive")), levelDb)
        : null;
  }

  private static String endpoint(Field field) {
    Matcher parts = Pattern.compile("(?i)tcp://([^\\s/]{1,255}):(\\d{1,5})").matcher(field.text());
    int port = parts.matches() ? Integer.parseInt(parts.group(2)) : 0;
    if (port < 1 || port > 65_535) {
      throw field.refuse(
          "must be tcp://HOST:PORT, such as tcp://127.0.0.1:5555, not "
              + Names.quote(field.text()));
    }
    return "tcp://" + parts.group(1) + ":" + port;
  }
}
