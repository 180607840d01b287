package backchannel.coding.catalog;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.function.BiFunction;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * The jars of a folder, under one class loader so that a plug-in finds its libraries beside it. The
 * loader lasts as long as the process, since the codes go on loading classes.
 */
final class PluginFolder {
  static final String LOADER_NAME = "plug-ins";

  private final Path folder;
  private final URLClassLoader loader;

  private PluginFolder(Path folder, List<URL> jars) {
    this.folder = folder;
    this.loader =
        new URLClassLoader(LOADER_NAME, jars.toArray(URL[]::new), getClass().getClassLoader());
  }

  /** Takes a single jar too. */
  static PluginFolder open(Path folder) {
    List<URL> jars = new ArrayList<>();
    for (Path jar : jarsIn(folder)) {
      try {
        // A class loader passes over a broken jar without a word.
        new JarFile(jar.toFile()).close();
        jars.add(jar.toUri().toURL());
      } catch (IOException e) {
        throw new BadInputException("The plug-in " + jar + " is not a readable jar.", e);
      }
    }
    return new PluginFolder(folder, jars);
  }

  static List<Path> jarsIn(Path folder) {
    if (Files.isRegularFile(folder)) {
      return List.of(folder);
    }
    if (!Files.exists(folder)) {
      throw new BadInputException("The plug-in folder " + folder + " does not exist.");
    }
    List<Path> jars;
    try (Stream<Path> files = Files.list(folder)) {
      jars = files.filter(PluginFolder::isJar).sorted().toList();
    } catch (IOException e) {
      throw new BadInputException("The plug-in folder " + folder + " cannot be read.", e);
    }
    if (jars.isEmpty()) {
      throw new BadInputException(
          "The plug-in folder " + folder + " holds no jar and no Python file.");
    }
    return jars;
  }

  /** Hidden files are left out, since macOS puts one beside each file that it copies. */
  static boolean isJar(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.endsWith(".jar") && !name.startsWith(".") && !Files.isDirectory(file);
  }

  /** The known providers, and then this folder's, each in its guard. */
  <P extends CodeProvider, S extends P> List<P> addTo(
      List<P> known, Class<S> service, BiFunction<S, PluginFile, P> guard) {
    List<P> all = new ArrayList<>(known);
    try {
      for (ServiceLoader.Provider<S> found :
          ServiceLoader.load(service, loader).stream().toList()) {
        if (loader.equals(found.type().getClassLoader())) {
          PluginFile jar = jarOf(found.type());
          P plugin = guard.apply(instantiate(found, jar.name()), jar);
          refuseClash(all, plugin, jar.name());
          all.add(plugin);
        }
      }
    } catch (UnsupportedClassVersionError e) {
      throw new BadInputException(
          "A plug-in in "
              + folder
              + " was compiled for a newer Java than "
              + Runtime.version().feature()
              + ": build "
              + String.valueOf(e.getMessage()).split(" ", 2)[0].replace('/', '.')
              + " with --release 17.",
          e);
    } catch (ServiceConfigurationError | LinkageError | IOException | URISyntaxException e) {
      String cause = e.getCause() == null ? "" : " (" + Guard.describe(e.getCause()) + ")";
      throw new BadInputException(
          "A plug-in in " + folder + " cannot be loaded: " + e.getMessage() + cause + ".", e);
    } catch (PluginException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return all;
  }

  private static <P> P instantiate(ServiceLoader.Provider<P> found, String jar) {
    try {
      return found.get();
    } catch (ServiceConfigurationError e) {
      throw new Guard("The plug-in " + found.type().getName() + " (" + jar + ")")
          .threw("its constructor", e.getCause() == null ? e : e.getCause());
    }
  }

  /** Refuses two versions of one plug-in, of which the first would silently hide the other. */
  private PluginFile jarOf(Class<?> type) throws IOException, URISyntaxException {
    List<Path> jars = new ArrayList<>();
    String file = type.getName().replace('.', '/') + ".class";
    for (URL copy : Collections.list(loader.findResources(file))) {
      String jar = copy.getPath().substring(0, copy.getPath().lastIndexOf("!/"));
      jars.add(Path.of(new URI(jar)));
    }
    if (jars.size() > 1) {
      throw new BadInputException(
          "The plug-in "
              + type.getName()
              + " is in both "
              + jars.get(0).getFileName()
              + " and "
              + jars.get(1).getFileName()
              + "; keep one of them in "
              + folder
              + ".");
    }
    return PluginFile.ofJar(jars.get(0));
  }

  static <P extends CodeProvider> void refuseClash(List<P> known, P plugin, String jar) {
    Optional<P> other = Catalog.find(known, plugin.name());
    if (other.isPresent()) {
      throw new BadInputException(
          "The plug-in '"
              + plugin.name()
              + "' ("
              + jar
              + ") has the name of "
              + Catalog.source(other.get())
                  .map(its -> "a code in " + its.name())
                  .orElse("a built-in code")
              + ".");
    }
  }
}
