package backchannel.experiment.keys;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.text.Names;
import backchannel.experiment.ChannelKeys;
import backchannel.experiment.Declaration;
import backchannel.experiment.Experiment;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.Payload;
import backchannel.experiment.document.Documents;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Origin;
import backchannel.experiment.document.Section;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.Migration;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** An experiment as the user gave it: a file and the overrides, not yet checked. Immutable. */
public final class Draft {
  static final Origin OVERRIDE = new Origin("Command line", 0);

  private final List<Leaf> stored;
  private final List<Leaf> file;
  private final List<Leaf> overrides;
  private final NamedFiles files;

  private Draft(List<Leaf> stored, List<Leaf> file, List<Leaf> overrides, NamedFiles files) {
    this.stored = stored;
    this.file = file;
    this.overrides = List.copyOf(overrides);
    this.files = files;
  }

  /** The default experiment. */
  public static Draft empty() {
    return of(Node.nothing(OVERRIDE), NamedFiles.inWorkingDirectory());
  }

  /** The experiment in a YAML or JSON file, or the one that a saved result was made with. */
  public static Draft read(Path path) {
    return of(Documents.read(path), NamedFiles.beside(path));
  }

  /** The same from parsed JSON, which must be the user's own: the files it names are opened. */
  public static Draft of(JsonNode json) {
    return of(Documents.of(json, "The experiment"), NamedFiles.inWorkingDirectory());
  }

  private static Draft of(Node document, NamedFiles files) {
    Node experiment = experimentIn(document);
    List<Leaf> leaves = new ArrayList<>(Leaf.flatten(List.of(), experiment));
    // JSON has no comments, so an editor finds its schema under this key.
    leaves.removeIf(leaf -> leaf.key().equals("$schema"));
    if (document.child("format").isPresent()) {
      JsonNode asRun = experiment.outline();
      Migration.experiment(asRun);
      addMissing(leaves, valuesOf(asRun), List.of());
    }
    return new Draft(List.of(), leaves, List.of(), files);
  }

  private static Node experimentIn(Node document) {
    if (document.child("points").isPresent()) {
      throw document.origin().refuse("this is a sweep's result, which holds many experiments");
    }
    Optional<Node> inside = document.child("experiment").filter(n -> n.kind() == Node.Kind.MAP);
    boolean planned = document.child("alternatives").isPresent();
    Optional<Field> format = Section.root(document).find("format");
    if (inside.isEmpty() || (format.isEmpty() && !planned && document.children().size() > 1)) {
      return document;
    }
    if (format.isPresent() && format.get().integer(0, Integer.MAX_VALUE) != Result.FORMAT) {
      throw format.get().refuse(format.get().text() + " is not one that this version reads");
    }
    return inside.get();
  }

  /** Overrides a key, given as {@code key=value}. */
  public Draft set(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals <= 0) {
      throw new BadInputException(
          "--set takes KEY=VALUE, as in inner.rounds=3, not " + Names.quote(assignment) + ".");
    }
    return set(assignment.substring(0, equals), assignment.substring(equals + 1));
  }

  /** Overrides a key. A map replaces all that the file has there, and {@code null} removes it. */
  public Draft set(String key, String value) {
    Node node = Documents.value(value, OVERRIDE.source());
    if (key.isBlank()) {
      throw OVERRIDE.refuse("the value " + Names.quote(value) + " has no key");
    }
    if (value.isBlank()) {
      throw OVERRIDE.refuse(Names.quote(key) + " has no value; write null to leave a key out");
    }
    List<Leaf> added = Leaf.flatten(Leaf.split(key), node);
    List<Leaf> all = new ArrayList<>(overrides);
    all.removeIf(old -> added.stream().anyMatch(l -> l.key().equals(old.key()) || l.rivals(old)));
    all.addAll(added);
    return new Draft(stored, file, all, files);
  }

  /** The same, where each key that the user does not give has its value in that experiment. */
  public Draft over(JsonNode experiment) {
    return new Draft(valuesOf(experiment), file, overrides, files);
  }

  private static List<Leaf> valuesOf(JsonNode experiment) {
    return Leaf.flatten(List.of(), Documents.of(experiment, "The stored experiment"));
  }

  private static void addMissing(List<Leaf> leaves, List<Leaf> stored, List<Leaf> overrides) {
    List<Leaf> given = new ArrayList<>(overrides);
    leaves.stream().filter(leaf -> !leaf.value().isEmpty()).forEach(given::add);
    stored.stream()
        .filter(old -> !old.value().isEmpty() && given.stream().noneMatch(l -> l.replaces(old)))
        .forEach(leaves::add);
  }

  /** Whether the user gave a value to this key, or to any key under it. */
  public boolean names(String dottedKey) {
    String key = Names.fold(dottedKey);
    return Stream.concat(keptFromFile().stream(), overrides.stream())
        .anyMatch(leaf -> leaf.isWithin(key) && !leaf.value().isEmpty());
  }

  /** Checks every key and fills in the defaults, with the default stop of a run. */
  public Experiment resolve(Catalog catalog) {
    return resolve(catalog, Experiment.Stop.DEFAULT);
  }

  /** The same, with the defaults of a run that carries this. */
  public Experiment resolve(Catalog catalog, Payload.Kind payload) {
    if (payload == Payload.Kind.TEST_BITS) {
      return resolve(catalog);
    }
    Experiment keys = resolve(catalog, Experiment.Stop.NEVER);
    if (keys.stop().blockErrors() != null) {
      throw new BadInputException(
          "stop.block_errors needs test bits, since the receiver knows no others to compare its blocks with; use stop.frame_errors.");
    }
    return payload.live() ? keys.forLiveTraffic() : keys;
  }

  /** The same, with the stop that applies if the user names none. */
  public Experiment resolve(Catalog catalog, Experiment.Stop defaultStop) {
    List<Leaf> leaves = keptFromFile();
    dropKeysOfReplacedCode(leaves, "outer", "outer.code", catalog::outer);
    dropKeysOfReplacedCode(leaves, "inner", "inner.scheme", catalog::inner);
    addMissing(leaves, stored, overrides);
    leaves.addAll(overrides);
    return new ExperimentReader(Leaf.join(leaves, 0), catalog, files, defaultStop).read();
  }

  /** Checks the keys of a channel that runs by itself in these directions, and no others. */
  public ChannelKeys resolveChannel(Set<LinkDirection> directions) {
    List<Leaf> leaves = keptFromFile();
    leaves.addAll(overrides);
    return new ChannelKeysReader(leaves, directions).read(files);
  }

  private List<Leaf> keptFromFile() {
    List<Leaf> kept = new ArrayList<>(file);
    kept.removeIf(old -> overrides.stream().anyMatch(leaf -> leaf.replaces(old)));
    return kept;
  }

  /** A key that neither code has stays, so that a misspelling is still refused. */
  private void dropKeysOfReplacedCode(
      List<Leaf> leaves,
      String section,
      String selector,
      Function<String, Optional<? extends CodeProvider>> lookUp) {
    CodeProvider next = nameIn(overrides, selector).flatMap(lookUp).orElse(null);
    if (next == null) {
      return;
    }
    CodeProvider previous =
        lookUp.apply(nameIn(file, selector).orElse(CodeKeys.defaultName(selector))).orElse(null);
    List<String> common = Declaration.namesOf(Declaration.at(section).type());
    leaves.removeIf(
        leaf ->
            leaf.path().size() >= 2
                && leaf.isWithin(section)
                && Names.match(leaf.path().get(1), common).isEmpty()
                && !CodeKeys.has(next, leaf.path().get(1))
                && (previous == null || CodeKeys.has(previous, leaf.path().get(1))));
    // A scheme on blocks of bits has no modulation, and shares its rounds with no other scheme.
    if (!next.equals(previous)
        && (next instanceof FeedbackCodeProvider || previous instanceof FeedbackCodeProvider)) {
      leaves.removeIf(leaf -> leaf.isWithin("modulation") || leaf.isWithin("inner.rounds"));
    }
  }

  private static Optional<String> nameIn(List<Leaf> leaves, String selector) {
    return leaves.stream()
        .filter(leaf -> leaf.key().equals(selector))
        .map(leaf -> leaf.value().isEmpty() ? CodeKeys.defaultName(selector) : leaf.value().text())
        .findFirst();
  }
}
