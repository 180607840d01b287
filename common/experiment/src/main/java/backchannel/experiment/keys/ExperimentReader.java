package backchannel.experiment.keys;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.Key;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.text.Names;
import backchannel.experiment.Declaration;
import backchannel.experiment.DependentDefault;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.Experiment.ClockKind;
import backchannel.experiment.Experiment.Stop;
import backchannel.experiment.Experiment.Sync;
import backchannel.experiment.Impairments;
import backchannel.experiment.Sections;
import backchannel.experiment.Takes;
import backchannel.experiment.Values;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Section;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a document's keys and values against their declarations, and fills in the defaults. */
final class ExperimentReader {
  private final Section root;
  private final NamedFiles files;
  private final Stop defaultStop;
  private final CodeProvider outer;
  private final CodeProvider inner;
  private final double sampleRate;

  /** Reads first the keys that decide what others may be. */
  ExperimentReader(Node document, Catalog catalog, NamedFiles files, Stop defaultStop) {
    this.files = files;
    this.defaultStop = defaultStop;
    root = KeyAdvice.allow(Section.root(document), Experiment.class);
    outer = CodeKeys.select(root.section("outer"), catalog.outerCodes());
    inner = CodeKeys.select(root.section("inner"), catalog.innerCodes());
    Declaration rate = Declaration.at("stream.sample_rate");
    Object given = root.find("stream.sample_rate").map(f -> Values.read(rate, f, 1)).orElse(null);
    sampleRate = (Double) Objects.requireNonNullElse(given, rate.byDefault());
  }

  Experiment read() {
    Experiment keys = record(Experiment.class, root).withDependentDefaults();
    Experiment.Stream stream = keys.stream();
    boolean pilots = keys.waveform().sync() == Sync.PILOTS;
    keys.directions().forEach((direction, way) -> checkMedium(keys, direction.key(), way));
    Direction.Radios out = keys.forward().direction().radios();
    Direction.Radios back = keys.feedback().direction().radios();
    refuseIf(
        !stream.halfDuplex()
            && out != null
            && back != null
            && Math.abs(out.carrierHz() - back.carrierHz()) < sampleRate,
        "feedback.carrier_hz",
        "must be at least stream.sample_rate away from forward.carrier_hz, or each end would hear itself; to share one frequency, set stream.duplex=time");
    refuseIf(
        stream.halfDuplex()
            && keys.directions().values().stream().anyMatch(way -> way.zmq() != null),
        "stream.duplex",
        "cannot be time with medium=zmq, whose samples have no timestamps to keep the turns apart by; use medium=radio or the emulator");
    refuseIf(
        stream.halfDuplex() && (out == null) != (back == null),
        "stream.duplex",
        "can be time only if both directions go by radio, or neither does, since the turns share one air");
    refuseIf(
        keys.harq().on() && !stream.adaptive(),
        "stream.schedule",
        "cannot be fixed with HARQ, whose frames end at different times; set it to adaptive");
    refuseIf(
        !stream.realtime() && stream.datagrams(),
        "stream.transport",
        "cannot be udp on the virtual clock, which waits for every packet and would wait for ever for a lost one; use tcp or the realtime clock");
    refuseIf(
        stream.clock() == ClockKind.RADIO && (keys.outsideMedia() == 0 || !pilots),
        "stream.clock",
        "can be radio only with waveform.sync=pilots and a direction with medium=zmq or radio");

    refuseIf(
        keys.waveform().equalizerTaps() > 0 && !pilots,
        "waveform.equalizer_taps",
        "needs waveform.sync=pilots, on which the equaliser is trained");
    checkLength(keys);
    refuseIf(
        keys.stop().blockErrors() != null && !(inner instanceof FeedbackCodeProvider),
        "stop.block_errors",
        "needs a scheme on blocks of bits, and "
            + inner.name()
            + " has no blocks; use stop.frame_errors");
    Experiment coded = withCrcOfHarq(withRoundsOfList(keys));
    Map<String, String> choices = coded.fadingChoices();
    return choices.isEmpty()
        ? coded
        : coded.with("inner.settings", CodeKeys.read(root.section("inner"), inner, files, choices));
  }

  private void checkLength(Experiment keys) {
    if (keys.variableLength()) {
      String code = inner.name() + ", a code of variable length";
      if (keys.forward().ebn0Db() != null) {
        throw new BadInputException(
            "The rate of "
                + code
                + ", is known only after the run, so Eb/N0 cannot set its noise; give forward.esn0_db.");
      }
      refuseIf(
          keys.harq().on(),
          "harq.transmissions",
          "must be 1 with " + code + ", since its stop flags end a block in place of an ACK");
      refuseIf(
          !keys.stream().adaptive(),
          "stream.schedule",
          "cannot be fixed with " + code + "; set it to adaptive");
    }
    if (keys.feedback().stopSignal() == Experiment.StopSignal.IDEAL) {
      String key = "feedback.stop_signal";
      refuseIf(
          !keys.variableLength(),
          key,
          "can be ideal only for a code of variable length, which " + inner.name() + " is not");
      refuseIf(
          keys.waveform().sync() == Sync.PILOTS,
          key,
          "cannot be ideal with waveform.sync=pilots, where the ends are given nothing but samples; set it to in-band");
      refuseIf(
          keys.stream().halfDuplex() || keys.stream().datagrams(),
          key,
          "can be ideal only with stream.duplex=frequency and stream.transport=tcp; set it to in-band");
    }
  }

  private void checkMedium(Experiment keys, String name, Direction way) {
    refuseIf(
        way.zmq() != null && way.impairments().amplifier() != null,
        name + ".amplifier",
        "would come after the outside medium, and compress its noise too; put it in the flowgraph");
    if (way.radios() == null) {
      return;
    }
    refuseIf(
        !keys.stream().realtime(),
        "stream.clock",
        "cannot be virtual with a radio, which keeps its own time");
    refuseIf(keys.waveform().sync() != Sync.PILOTS, "waveform.sync", "must be pilots with a radio");
    refuseIf(
        keys.waveform().samplesPerSymbol() < 2,
        "waveform.samples_per_symbol",
        "must be 2 or more with a radio, whose timing must be recovered");
    String emulated =
        "is the emulator's, and samples that go by radio do not pass through it; leave it out";
    refuseIf(way.loss() > 0, name + ".loss", emulated);
    refuseIf(way.jitterNanos() > 0, name + ".jitter", emulated);
    for (Declaration key : Declaration.keysOf(Impairments.class)) {
      refuseIf(
          !Objects.equals(key.valueIn(way.impairments()), key.valueIn(Impairments.NONE)),
          name + "." + key.name(),
          emulated);
    }
    refuseIf(
        way.levelDb() > 0,
        name + ".level_db",
        "must be at most 0 with a radio, which is full scale");
  }

  private void refuseIf(boolean wrong, String key, String problem) {
    if (wrong) {
      throw root.get(key).refuse(problem);
    }
  }

  private Experiment withCrcOfHarq(Experiment keys) {
    Optional<Key<Integer>> crc = keys.outer().provider().crcKey();
    if (crc.isEmpty() || !keys.harq().on()) {
      return keys;
    }
    Map<String, Integer> choice = Map.of(crc.get().name(), keys.harq().crcBits());
    return keys.with("outer.settings", CodeKeys.read(root.section("outer"), outer, files, choice));
  }

  private Experiment withRoundsOfList(Experiment keys) {
    Optional<Field> list =
        inner instanceof InnerCodeProvider scheme && root.find("inner.rounds").isEmpty()
            ? scheme.roundsKey().map(Key::name).flatMap(root.section("inner")::find)
            : Optional.empty();
    if (list.isEmpty()) {
      return keys;
    }
    int rounds = list.get().node().children().size();
    int max = (int) Declaration.at("inner.rounds").takes().max();
    if (rounds < 1 || rounds > max) {
      throw list.get().refuse("must have 1 to " + max + " numbers, one for each round");
    }
    return keys.with("inner.rounds", rounds);
  }

  private <R> R record(Class<R> type, Section section) {
    CodeProvider code = type == Experiment.Outer.class ? outer : inner;
    return Sections.create(
        type,
        key ->
            switch (key.kind()) {
              case VALUE -> value(key, section);
              case SECTION -> key.isList() ? value(key, section) : section(key, section);
              case INLINE -> inline(key, section);
              case CODE -> code;
              case CODE_KEYS -> CodeKeys.read(section, code, files, Map.of());
              case NO_KEY ->
                  Stream.of(DependentDefault.values())
                      .filter(rule -> root.find(rule.key).isEmpty())
                      .toList();
            });
  }

  private @Nullable Object section(Declaration key, Section parent) {
    Section section = parent.section(key.name());
    if (Declaration.keysOf(key.type()).get(0).kind() != Declaration.Kind.CODE) {
      KeyAdvice.allow(section, key.type());
    }
    if (key.type() == Stop.class) {
      return section.isEmpty()
          ? defaultStop
          : Sections.create(
              Stop.class, stop -> section.find(stop.name()).map(f -> item(stop, f)).orElse(null));
    }
    return key.takes().optional() && section.isEmpty() ? null : record(key.type(), section);
  }

  /** A medium's keys may stay in a file under another medium, but not under none at all. */
  private @Nullable Object inline(Declaration part, Section section) {
    String when = part.takes().when();
    if (part.inForce(name -> section.find(name).map(f -> Names.fold(f.text())).orElse(""))) {
      Object read = record(part.type(), section);
      return read instanceof Impairments keys ? PathRules.apply(keys, section, files) : read;
    }
    for (Declaration key : Declaration.keysOf(part.type())) {
      Optional<Field> given = section.find(key.name());
      if (given.isPresent() && section.find(when.substring(0, when.indexOf('='))).isEmpty()) {
        String needs = section.path() + "." + when.replace("=", ": ").replace("|", " or ");
        throw given.get().refuse("has no effect without " + needs);
      }
      given
          .filter(field -> key.kind() == Declaration.Kind.VALUE)
          .ifPresent(field -> item(key, field));
    }
    return null;
  }

  private @Nullable Object value(Declaration key, Section section) {
    Takes takes = key.takes();
    Field field = key.required() ? section.get(key.name()) : section.find(key.name()).orElse(null);
    if (!takes.notOnBlocks().isEmpty() && inner instanceof FeedbackCodeProvider) {
      if (field != null && !(section.path().equals("inner") && CodeKeys.has(inner, key.name()))) {
        throw field.refuse(takes.notOnBlocks().formatted(inner.name()) + "; leave it out");
      }
      return null;
    }
    Optional<Field> rival =
        key.rivals().stream().flatMap(name -> section.find(name).stream()).findFirst();
    if (field == null) {
      return rival.isPresent() ? key.absent() : key.byDefault();
    } else if (rival.isPresent()) {
      throw rival
          .get()
          .refuse("and " + key.name() + " both set " + takes.sets() + "; give only one");
    }
    return key.isList() ? list(key, field) : item(key, field);
  }

  private List<Object> list(Declaration key, Field field) {
    Takes takes = key.takes();
    String word = takes.emptyWord();
    if (field.node().kind() == Node.Kind.TEXT && Names.fold(field.text()).equals(word)) {
      return List.of();
    }
    List<Field> items = field.items(takes.example());
    int min = word.isEmpty() ? 0 : 1;
    int max = takes.maxItems();
    if (items.size() < min || items.size() > max) {
      throw field.refuse(
          "must have %d to %d %s, not %d".formatted(min, max, takes.items(), items.size()));
    }
    return items.stream().map(item -> item(key, item)).toList();
  }

  private Object item(Declaration key, Field field) {
    if (key.type().isRecord()) {
      Section keys = new Section(field.key(), field.node());
      return record(key.type(), keys.allow(Declaration.namesOf(key.type())));
    }
    return key.takes().path() ? files.locate(field) : Values.read(key, field, sampleRate);
  }
}
