package backchannel.experiment.keys;

import static backchannel.coding.text.Unit.DECIBELS;

import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.text.Names;
import backchannel.coding.text.Unit;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.Experiment.ClockKind;
import backchannel.experiment.Experiment.ScheduleKind;
import backchannel.experiment.Experiment.Stop;
import backchannel.experiment.Experiment.Sync;
import backchannel.experiment.Experiment.Transport;
import backchannel.experiment.Harq;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Section;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks a document's keys and values, and fills in the defaults. */
record ExperimentReader(Catalog catalog, NamedFiles files, boolean followsFades) {
  static final Duration MAX_DELAY = Duration.ofHours(1);

  private static final int MAX_ROUNDS = 64;
  private static final long MAX_FRAMES = 1_000_000_000_000L;
  private static final Duration MAX_DURATION = Duration.ofHours(10_000);

  Experiment read(Node document, Stop defaultStop) {
    Section root = Section.root(document).allow(KeyTable.keys(""), KeyTable::elsewhere);
    Harq harq = HarqReader.read(KeyTable.open(root, "harq"));
    Experiment.Stream stream = stream(KeyTable.open(root, "stream"), harq);
    DirectionReader directions = new DirectionReader(stream.sampleRate(), files);
    Experiment.Outer outer = outer(root.section("outer"));
    Experiment.Inner inner = inner(root.section("inner"));
    Experiment experiment =
        new Experiment(
            root.find("seed").map(f -> f.integer(Long.MIN_VALUE, Long.MAX_VALUE)).orElse(1L),
            outer,
            modulation(root, inner.provider()),
            inner,
            harq,
            forward(KeyTable.open(root, "forward"), directions),
            feedback(KeyTable.open(root, "feedback"), directions),
            stream,
            waveform(KeyTable.open(root, "waveform")),
            stop(KeyTable.open(root, "stop"), defaultStop));
    if (stream.clock() == ClockKind.RADIO
        && (experiment.outsideMedia() == 0 || experiment.waveform().sync() != Sync.PILOTS)) {
      throw root.section("stream")
          .get("clock")
          .refuse("can be radio only with waveform.sync=pilots and a direction with medium=zmq");
    }
    return followsFades
            && experiment.ignoresFades()
            && root.section("inner").find("gamma").isEmpty()
        ? experiment.followingFades()
        : experiment;
  }

  private Experiment.Outer outer(Section section) {
    OuterCodeProvider code = CodeKeys.select(section, CodeKeys.DEFAULT_OUTER, catalog.outerCodes());
    return new Experiment.Outer(code, CodeKeys.settings(section, code, files));
  }

  private static @Nullable Modulation modulation(Section root, CodeProvider scheme) {
    Optional<Field> given = root.find("modulation");
    if (!(scheme instanceof FeedbackCodeProvider)) {
      return given.map(ExperimentReader::modulation).orElse(Modulation.QPSK);
    }
    if (given.isPresent()) {
      throw given
          .get()
          .refuse(
              "does not go with "
                  + scheme.name()
                  + ", which works on blocks of bits; leave it out");
    }
    return null;
  }

  private static Modulation modulation(Field field) {
    List<Modulation> all = List.of(Modulation.values());
    for (Modulation modulation : all) {
      // The constants' names are the other common spelling: QAM-16.
      if (Names.fold(modulation.name()).equals(Names.fold(field.text()))) {
        return modulation;
      }
    }
    List<String> labels = Arrays.stream(Modulation.values()).map(Modulation::label).toList();
    return all.get(labels.indexOf(field.choice(labels)));
  }

  private Experiment.Inner inner(Section section) {
    CodeProvider code = CodeKeys.select(section, CodeKeys.DEFAULT_INNER, catalog.innerCodes());
    Section design = KeyTable.open(section, "design");
    return new Experiment.Inner(
        code,
        CodeKeys.settings(section, code, files),
        rounds(section, code),
        new Experiment.Design(
            design.find("esn0_db").map(ExperimentReader::snrDb).orElse(null),
            design.find("noise_variance").map(ExperimentReader::noiseVariance).orElse(null),
            design.find("measure").map(Field::flag).orElse(false)));
  }

  private static @Nullable Integer rounds(Section section, CodeProvider code) {
    Optional<Field> given = section.find("rounds");
    if (code instanceof FeedbackCodeProvider) {
      if (given.isPresent() && !CodeKeys.has(code, "rounds")) {
        throw given
            .get()
            .refuse("is no key of " + code.name() + ", which has rounds of its own; leave it out");
      }
      return null;
    }
    if (given.isPresent()) {
      return (int) given.get().integer(1, MAX_ROUNDS);
    }
    Optional<Field> g = section.find("g");
    if (!code.name().equals("matrix") || g.isEmpty()) {
      return 2;
    }
    int rounds = g.get().node().children().size();
    if (rounds < 1 || rounds > MAX_ROUNDS) {
      throw g.get().refuse("must have 1 to " + MAX_ROUNDS + " numbers, one for each round");
    }
    return rounds;
  }

  private static Experiment.Forward forward(Section section, DirectionReader directions) {
    refuseBoth(section, "ebn0_db", "esn0_db");
    Optional<Double> esn0Db = section.find("esn0_db").map(ExperimentReader::snrDb);
    Direction direction = directions.read(section);
    return esn0Db.isPresent()
        ? new Experiment.Forward(null, esn0Db.get(), direction)
        : new Experiment.Forward(
            section.find("ebn0_db").map(ExperimentReader::snrDb).orElse(2.0), null, direction);
  }

  private static Experiment.Feedback feedback(Section section, DirectionReader directions) {
    refuseBoth(section, "noise_variance", "snr_db");
    Optional<Double> snrDb = section.find("snr_db").map(ExperimentReader::snrDb);
    Direction direction = directions.read(section);
    return snrDb.isPresent()
        ? new Experiment.Feedback(null, snrDb.get(), direction)
        : new Experiment.Feedback(
            section.find("noise_variance").map(ExperimentReader::noiseVariance).orElse(0.01),
            null,
            direction);
  }

  private static void refuseBoth(Section section, String one, String other) {
    if (section.find(one).isPresent() && section.find(other).isPresent()) {
      throw section.get(other).refuse("and " + one + " both set the noise; give only one");
    }
  }

  private static double snrDb(Field field) {
    return field.number(DECIBELS, Experiment.LEAST_SNR_DB, Experiment.MOST_SNR_DB);
  }

  private static double noiseVariance(Field field) {
    return field.number(Unit.NONE, 0, Experiment.MOST_NOISE_VARIANCE);
  }

  private static Experiment.Stream stream(Section section, Harq harq) {
    Experiment.Stream stream =
        new Experiment.Stream(
            section.find("clock").map(f -> f.choice(ClockKind.class)).orElse(ClockKind.REALTIME),
            section.find("sample_rate").map(f -> f.number(Unit.SAMPLE_RATE, 1, 1e10)).orElse(1e6),
            section.find("margin").map(f -> f.nanos(MAX_DELAY)).orElse(20_000_000L),
            section.find("transport").map(f -> f.choice(Transport.class)).orElse(Transport.TCP),
            section
                .find("schedule")
                .map(f -> f.choice(ScheduleKind.class))
                .orElse(harq.on() ? ScheduleKind.ADAPTIVE : ScheduleKind.FIXED));
    if (harq.on() && !stream.adaptive()) {
      throw section
          .get("schedule")
          .refuse(
              "cannot be fixed with HARQ, whose frames end at different times; set it to adaptive");
    }
    if (stream.clock() == ClockKind.VIRTUAL && stream.transport() == Transport.UDP) {
      throw section
          .get("transport")
          .refuse(
              "cannot be udp on the virtual clock, which waits for every packet and would wait"
                  + " for ever for a lost one; use tcp or the realtime clock");
    }
    return stream;
  }

  private static Experiment.Shape waveform(Section section) {
    Experiment.Shape shape =
        new Experiment.Shape(
            section.find("sync").map(f -> f.choice(Sync.class)).orElse(Sync.NONE),
            section.find("samples_per_symbol").map(f -> (int) f.integer(1, 32)).orElse(1),
            section.find("equalizer_taps").map(f -> (int) f.integer(0, 63)).orElse(0));
    if (shape.equalizerTaps() > 0 && shape.sync() != Sync.PILOTS) {
      throw section
          .get("equalizer_taps")
          .refuse("needs waveform.sync=pilots, on which the equaliser is trained");
    }
    return shape;
  }

  private static Stop stop(Section section, Stop defaultStop) {
    if (section.isEmpty()) {
      return defaultStop;
    }
    Long durationNanos = section.find("duration").map(f -> f.nanos(MAX_DURATION)).orElse(null);
    if (durationNanos != null && durationNanos == 0) {
      throw section.get("duration").refuse("must be more than 0");
    }
    return new Stop(
        section.find("frames").map(f -> f.integer(1, MAX_FRAMES)).orElse(null),
        section.find("frame_errors").map(f -> f.integer(1, MAX_FRAMES)).orElse(null),
        durationNanos);
  }
}
