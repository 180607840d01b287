package backchannel.coding.catalog;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.text.Names;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** The outer codes and inner schemes that an experiment can name. */
public final class Catalog {
  private static final Catalog BUILT_IN =
      new Catalog(
          provided(OuterCodeProvider.class).toList(),
          Stream.<CodeProvider>concat(
                  provided(InnerCodeProvider.class), provided(FeedbackCodeProvider.class))
              .toList());

  private final List<OuterCodeProvider> outerCodes;
  private final List<CodeProvider> innerCodes;

  private Catalog(List<OuterCodeProvider> outerCodes, List<CodeProvider> innerCodes) {
    this.outerCodes = sorted(outerCodes);
    this.innerCodes = sorted(innerCodes);
  }

  /** The codes that come with the program. */
  public static Catalog builtIn() {
    return BUILT_IN;
  }

  /**
   * The built-in codes, and those of the jars in a folder.
   *
   * @throws BadInputException if the folder has none, a jar is broken, or two codes share a name
   */
  public static Catalog load(Path pluginDir) {
    PluginFolder folder = PluginFolder.open(pluginDir);
    List<CodeProvider> inner =
        folder.addTo(BUILT_IN.innerCodes, InnerCodeProvider.class, GuardedInnerProvider::new);
    Catalog catalog =
        new Catalog(
            folder.addTo(BUILT_IN.outerCodes, OuterCodeProvider.class, GuardedOuterProvider::new),
            folder.addTo(inner, FeedbackCodeProvider.class, GuardedFeedbackProvider::new));
    if (catalog.size() == BUILT_IN.size()) {
      throw new BadInputException(
          "No jar in "
              + pluginDir
              + " has a code: list its class in META-INF/services/"
              + OuterCodeProvider.class.getName()
              + ", "
              + InnerCodeProvider.class.getName()
              + " or "
              + FeedbackCodeProvider.class.getName()
              + ".");
    }
    return catalog;
  }

  /** The jars that {@link #load} reads. */
  public static List<Path> jars(Path pluginDir) {
    return PluginFolder.jarsIn(pluginDir);
  }

  /** Whether {@link #load} would take this file of a folder. */
  public static boolean isJar(Path file) {
    return PluginFolder.isJar(file);
  }

  /**
   * These codes and one more, in its guard: an {@link OuterCodeProvider} or a {@link
   * FeedbackCodeProvider}.
   *
   * @throws BadInputException if its name or one of its keys is taken
   */
  public Catalog with(CodeProvider plugin, PluginFile source) {
    try {
      return plugin instanceof OuterCodeProvider outer
          ? new Catalog(
              plus(outerCodes, new GuardedOuterProvider(outer, source), source), innerCodes)
          : new Catalog(
              outerCodes,
              plus(
                  innerCodes,
                  new GuardedFeedbackProvider((FeedbackCodeProvider) plugin, source),
                  source));
    } catch (PluginException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static <P extends CodeProvider> List<P> plus(List<P> known, P plugin, PluginFile source) {
    PluginFolder.refuseClash(known, plugin, source.name());
    return Stream.concat(known.stream(), Stream.of(plugin)).toList();
  }

  private int size() {
    return outerCodes.size() + innerCodes.size();
  }

  /** Every outer code, in order of name. */
  public List<OuterCodeProvider> outerCodes() {
    return outerCodes;
  }

  /**
   * Every inner scheme, in order of name: each an {@link InnerCodeProvider} or a {@link
   * FeedbackCodeProvider}.
   */
  public List<CodeProvider> innerCodes() {
    return innerCodes;
  }

  /** The outer code of that name, in any letter case. */
  public Optional<OuterCodeProvider> outer(String name) {
    return find(outerCodes, name);
  }

  /** The inner scheme of that name, in any letter case. */
  public Optional<CodeProvider> inner(String name) {
    return find(innerCodes, name);
  }

  /** The file that a code came from, or empty if it is built in. */
  public static Optional<PluginFile> source(CodeProvider provider) {
    return provider instanceof GuardedProvider guarded
        ? Optional.of(guarded.source())
        : Optional.empty();
  }

  /** Whether a plug-in's code is on this thread's stack. Too slow for a hot path. */
  public static boolean calledByPlugin() {
    return Arrays.stream(Thread.currentThread().getStackTrace())
        .anyMatch(frame -> PluginFolder.LOADER_NAME.equals(frame.getClassLoaderName()));
  }

  static <P extends CodeProvider> Optional<P> find(List<P> providers, String name) {
    String folded = Names.fold(name);
    return providers.stream().filter(p -> Names.fold(p.name()).equals(folded)).findFirst();
  }

  private static <P> Stream<P> provided(Class<P> service) {
    return ServiceLoader.load(service, Catalog.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get);
  }

  private static <P extends CodeProvider> List<P> sorted(List<P> providers) {
    return providers.stream().sorted(Comparator.comparing(CodeProvider::name)).toList();
  }
}
