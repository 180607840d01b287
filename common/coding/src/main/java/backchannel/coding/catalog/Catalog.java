package backchannel.coding.catalog;

import backchannel.coding.BadInputException;
import backchannel.coding.CodeProvider;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.text.Names;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;

/** The outer codes and inner schemes that an experiment can name. */
public final class Catalog {
  private static final Catalog BUILT_IN =
      new Catalog(
          provided(OuterCodeProvider.class, Catalog.class.getClassLoader()),
          provided(InnerCodeProvider.class, Catalog.class.getClassLoader()));

  private final List<OuterCodeProvider> outerCodes;
  private final List<InnerCodeProvider> innerCodes;

  private Catalog(List<OuterCodeProvider> outerCodes, List<InnerCodeProvider> innerCodes) {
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
   * @throws BadInputException if the folder cannot be read
   */
  public static Catalog load(Path pluginDir) {
    List<URL> jars = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(pluginDir, "*.jar")) {
      for (Path jar : files) {
        jars.add(jar.toUri().toURL());
      }
    } catch (IOException e) {
      throw new BadInputException("Cannot read the plug-in folder " + pluginDir + ".", e);
    }
    ClassLoader loader =
        new URLClassLoader(jars.toArray(URL[]::new), Catalog.class.getClassLoader());
    return new Catalog(
        provided(OuterCodeProvider.class, loader), provided(InnerCodeProvider.class, loader));
  }

  /** Every outer code, in order of name. */
  public List<OuterCodeProvider> outerCodes() {
    return outerCodes;
  }

  /** Every inner scheme, in order of name. */
  public List<InnerCodeProvider> innerCodes() {
    return innerCodes;
  }

  /** The outer code of that name, in any letter case. */
  public Optional<OuterCodeProvider> outer(String name) {
    return find(outerCodes, name);
  }

  /** The inner scheme of that name, in any letter case. */
  public Optional<InnerCodeProvider> inner(String name) {
    return find(innerCodes, name);
  }

  static <P extends CodeProvider> Optional<P> find(List<P> providers, String name) {
    String folded = Names.fold(name);
    return providers.stream().filter(p -> Names.fold(p.name()).equals(folded)).findFirst();
  }

  private static <P> List<P> provided(Class<P> service, ClassLoader loader) {
    List<P> providers = new ArrayList<>();
    for (P provider : ServiceLoader.load(service, loader)) {
      providers.add(provider);
    }
    return providers;
  }

  private static <P extends CodeProvider> List<P> sorted(List<P> providers) {
    return providers.stream().sorted(Comparator.comparing(CodeProvider::name)).toList();
  }
}
