package backchannel.experiment.keys;

import static java.util.stream.Collectors.joining;

import backchannel.coding.catalog.Catalog;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.ChannelKeys;
import backchannel.experiment.Declaration;
import backchannel.experiment.Direction;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.Values;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Section;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads the keys of a channel that runs by itself. The link's keys never reach the {@link
 * ExperimentReader}, so that none of the link's rules can refuse such a channel.
 */
final class ChannelKeysReader {
  /** They are held in memory, at 8 bytes each. */
  private static final int MAX_DELAY_SAMPLES = 8_000_000;

  private static final String RATE = "stream.sample_rate";
  private static final String FEEDBACK_SNR = "feedback.esn0_db";

  /** A run takes these only with a medium. */
  private static final List<String> READ_HERE = List.of("forward.level_db", "feedback.level_db");

  private static final List<String> RELATIVE_TO_LEVEL =
      List.of("amplifier", "interference", "dc_offset_db", "quantizer");
  private static final List<String> IN_TIME =
      List.of(
          "delay",
          "profile",
          "multipath",
          "taps.interval",
          "fading.doppler_hz",
          "frequency_offset_hz",
          "frequency_drift_hz_per_s",
          "phase_noise_hz");

  private final List<Leaf> leaves;
  private final Set<LinkDirection> used;
  private final Section root;

  ChannelKeysReader(List<Leaf> leaves, Set<LinkDirection> used) {
    this.leaves = leaves;
    this.used = used;
    root = KeyAdvice.allow(Section.root(Leaf.join(leaves, 0)), Experiment.class);
    KeyAdvice.allow(root.section("stream"), Experiment.Stream.class);
  }

  private static boolean isWithin(Leaf leaf, List<String> keys) {
    return keys.stream().anyMatch(key -> leaf.isWithin(Names.fold(key)));
  }

  ChannelKeys read(NamedFiles files) {
    List<String> inUse = new ArrayList<>(List.of("seed", RATE));
    used.forEach(direction -> inUse.add(direction.key()));
    List<Leaf> channel =
        leaves.stream()
            .filter(leaf -> leaf.path().isEmpty() || isWithin(leaf, inUse))
            .filter(leaf -> !isWithin(leaf, READ_HERE))
            .toList();
    refuseKeysOfTheLink();
    Node document = channel.isEmpty() ? Node.nothing(Draft.OVERRIDE) : Leaf.join(channel, 0);
    Experiment keys =
        new ExperimentReader(document, Catalog.builtIn(), files, Experiment.Stop.NEVER).read();
    Map<LinkDirection, ChannelKeys.Way> ways = new EnumMap<>(LinkDirection.class);
    used.forEach(direction -> ways.put(direction, way(direction, keys)));
    double rate = keys.stream().sampleRate();
    return new ChannelKeys(
        keys.seed(), rate, ways, Stream.concat(unused(inUse), assumedRate(rate)).toList());
  }

  private void refuseKeysOfTheLink() {
    for (LinkDirection direction : used) {
      String name = direction.key();
      Optional<Field> ebn0 = root.find(name + ".ebn0_db");
      if (ebn0.isPresent()) {
        throw ebn0.get()
            .refuse(
                "needs a code's rate, and emulate has no code; give the SNR of a sample as "
                    + name
                    + ".esn0_db");
      }
      String slots = "acts on slots, and emulate has none; leave it out, as --set %s=null does";
      refuseUnlessDefault(name + ".loss", slots);
      refuseUnlessDefault(name + ".jitter", slots);
      refuseUnlessDefault(
          name + ".medium",
          "must be model with emulate, whose samples come and go by --from and --to; --set %s=model chooses that");
    }
  }

  private void refuseUnlessDefault(String key, String problem) {
    Declaration declared = Declaration.at(key);
    Optional<Field> field = root.find(key);
    if (field.isPresent() && !Values.read(declared, field.get(), 1).equals(declared.byDefault())) {
      throw field.get().refuse(problem.formatted(key));
    }
  }

  private ChannelKeys.Way way(LinkDirection direction, Experiment keys) {
    String name = direction.key();
    Direction way = keys.direction(direction);
    double levelDb = number(name + ".level_db").orElse(0.0);
    double noise = direction == LinkDirection.FORWARD ? forwardNoise() : feedbackNoise();
    double delay = gives(name, "delay") ? way.delayNanos() / 1e9 * keys.stream().sampleRate() : 0;
    if (delay > MAX_DELAY_SAMPLES) {
      throw root.get(name + ".delay").refuse("may be up to " + MAX_DELAY_SAMPLES + " samples");
    }
    return new ChannelKeys.Way(
        way.impairments(),
        (int) Math.round(delay),
        levelDb,
        noise * Decibels.fromDb(levelDb),
        noise > 0 || RELATIVE_TO_LEVEL.stream().anyMatch(key -> gives(name, key)),
        asTyped(root.section(name).node()));
  }

  private static String asTyped(Node node) {
    Stream<Node> parts = node.children().stream();
    return switch (node.kind()) {
      case TEXT -> node.text();
      case LIST -> parts.map(ChannelKeysReader::asTyped).collect(joining(", ", "[", "]"));
      case MAP, NULL ->
          parts
              .filter(entry -> !entry.isEmpty())
              .map(entry -> entry.name() + ": " + asTyped(entry))
              .collect(joining(", ", "{", "}"));
    };
  }

  /** Over the level, as is the feedback's. */
  private double forwardNoise() {
    return noiseAt("forward.esn0_db").orElse(0.0);
  }

  private double feedbackNoise() {
    String variance = "feedback.noise_variance";
    double ratio = number(variance).orElse(0.0);
    if (ratio > 0 && forwardNoise() == 0) {
      throw root.get(variance)
          .refuse(
              "is relative to the forward noise, and there is none; give forward.esn0_db too, or "
                  + FEEDBACK_SNR
                  + " instead");
    }
    return noiseAt(FEEDBACK_SNR)
        .or(() -> noiseAt("feedback.snr_db"))
        .orElse(ratio * forwardNoise());
  }

  private Optional<Double> noiseAt(String snrKey) {
    return number(snrKey).map(snrDb -> Decibels.fromDb(-snrDb));
  }

  private Optional<Double> number(String key) {
    return root.find(key).map(field -> (Double) Values.read(Declaration.at(key), field, 1));
  }

  private boolean gives(String direction, String key) {
    List<String> dotted = List.of(direction + "." + key);
    return leaves.stream().anyMatch(leaf -> !leaf.value().isEmpty() && isWithin(leaf, dotted));
  }

  private Stream<String> unused(List<String> inUse) {
    String unused =
        leaves.stream()
            .filter(leaf -> !leaf.value().isEmpty() && !isWithin(leaf, inUse))
            .map(leaf -> leaf.isWithin("stream") ? leaf.path() : leaf.path().subList(0, 1))
            .map(path -> String.join(".", path))
            .distinct()
            .collect(joining(", "));
    return unused.isEmpty() ? Stream.of() : Stream.of("These keys are not used: " + unused + ".");
  }

  private Stream<String> assumedRate(double rate) {
    return used.stream()
        .filter(unused -> root.find(RATE).isEmpty())
        .flatMap(
            direction ->
                IN_TIME.stream()
                    .filter(key -> gives(direction.key(), key))
                    .map(key -> direction.key() + "." + key))
        .limit(1)
        .map(
            key ->
                "%s depends on the sample rate, which is taken to be %s; set %s to that of your samples."
                    .formatted(key, Numbers.show(rate), RATE));
  }
}
