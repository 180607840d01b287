package backchannel.experiment.keys;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.catalog.Catalog;
import backchannel.coding.text.Names;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Documents;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Node;
import backchannel.experiment.document.Origin;
import backchannel.experiment.document.Section;
import backchannel.experiment.result.Result;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** An experiment as the user gave it: a file and the overrides, not yet checked. Immutable. */
public final class Draft {
  static final Origin OVERRIDE = new Origin("Command line", 0);

  private static final Experiment.Stop DEFAULT_STOP = new Experiment.Stop(2000L, null, null);

  /** Two ways to say one thing: an override of either replaces the other. */
  private static final Map<String, String> RIVALS =
      Map.of(
          "forward.ebn0db", "forward.esn0db",
          "forward.esn0db", "forward.ebn0db",
          "feedback.noisevariance", "feedback.snrdb",
          "feedback.snrdb", "feedback.noisevariance");

  private final List<Leaf> file;
  private final List<Leaf> overrides;
  private final NamedFiles files;

  private final boolean followsFades;

  private Draft(List<Leaf> file, List<Leaf> overrides, NamedFiles files, boolean followsFades) {
    this.followsFades = followsFades;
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
    List<Leaf> leaves = Leaf.flatten(List.of(), experimentIn(document));
    // JSON has no comments, so an editor finds its schema under this key.
    return new Draft(
        leaves.stream().filter(leaf -> !leaf.key().equals("$schema")).toList(),
        List.of(),
        files,
        true);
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
    all.removeIf(old -> added.stream().anyMatch(l -> l.key().equals(old.key()) || rivals(l, old)));
    all.addAll(added);
    return new Draft(file, all, files, followsFades);
  }

  /** The same, where {@code inner.gamma} is optimal by default even under fading. */
  public Draft withOneDefaultGamma() {
    return new Draft(file, overrides, files, false);
  }

  private static boolean rivals(Leaf override, Leaf other) {
    return !override.value().isEmpty() && other.key().equals(RIVALS.get(override.key()));
  }

  /** Whether the user gave a value to this key, or to any key under it. */
  public boolean names(String dottedKey) {
    String key = Names.fold(dottedKey);
    return Stream.concat(keptFromFile().stream(), overrides.stream())
        .anyMatch(leaf -> leaf.isWithin(key) && !leaf.value().isEmpty());
  }

  /** Checks every key and fills in the defaults, with the default stop of a run. */
  public Experiment resolve(Catalog catalog) {
    return resolve(catalog, DEFAULT_STOP);
  }

  /** The same, with the stop that applies if the user names none. */
  public Experiment resolve(Catalog catalog, Experiment.Stop defaultStop) {
    List<Leaf> leaves = keptFromFile();
    dropKeysOfReplacedCode(leaves, "outer", "code", CodeKeys.DEFAULT_OUTER, catalog::outer);
    dropKeysOfReplacedCode(leaves, "inner", "scheme", CodeKeys.DEFAULT_INNER, catalog::inner);
    dropRoundsOfReplacedScheme(leaves, catalog);
    leaves.addAll(overrides);
    return new ExperimentReader(catalog, files, followsFades)
        .read(Leaf.join(leaves, 0), defaultStop);
  }

  private List<Leaf> keptFromFile() {
    List<Leaf> kept = new ArrayList<>(file);
    kept.removeIf(old -> overrides.stream().anyMatch(l -> old.isWithin(l.key()) || rivals(l, old)));
    return kept;
  }

  /** A key that neither code has stays, so that a misspelling is still refused. */
  private void dropKeysOfReplacedCode(
      List<Leaf> leaves,
      String section,
      String selector,
      String defaultName,
      Function<String, Optional<? extends CodeProvider>> lookUp) {
    String key = section + "." + selector;
    Optional<? extends CodeProvider> next = nameIn(overrides, key, defaultName).flatMap(lookUp);
    if (next.isEmpty()) {
      return;
    }
    Optional<? extends CodeProvider> previous =
        lookUp.apply(nameIn(file, key, defaultName).orElse(defaultName));
    leaves.removeIf(
        leaf -> {
          if (leaf.path().size() < 2 || !leaf.isWithin(section)) {
            return false;
          }
          String name = leaf.path().get(1);
          return Names.match(name, KeyTable.keys(section)).isEmpty()
              && !CodeKeys.has(next.get(), name)
              && previous.map(code -> CodeKeys.has(code, name)).orElse(true);
        });
  }

  /** A scheme on blocks of bits has no modulation, and shares its rounds with no other scheme. */
  private void dropRoundsOfReplacedScheme(List<Leaf> leaves, Catalog catalog) {
    String key = "inner.scheme";
    Optional<CodeProvider> next =
        nameIn(overrides, key, CodeKeys.DEFAULT_INNER).flatMap(catalog::inner);
    Optional<CodeProvider> previous =
        catalog.inner(nameIn(file, key, CodeKeys.DEFAULT_INNER).orElse(CodeKeys.DEFAULT_INNER));
    if (!next.equals(previous)
        && next.isPresent()
        && Stream.concat(next.stream(), previous.stream())
            .anyMatch(FeedbackCodeProvider.class::isInstance)) {
      leaves.removeIf(leaf -> leaf.isWithin("modulation") || leaf.isWithin("inner.rounds"));
    }
  }

  private static Optional<String> nameIn(List<Leaf> leaves, String key, String defaultName) {
    return leaves.stream()
        .filter(leaf -> leaf.key().equals(key))
        .map(leaf -> leaf.value().isEmpty() ? defaultName : leaf.value().text())
        .findFirst();
  }
}
