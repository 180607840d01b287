package backchannel.lab.plugin;

import static java.nio.charset.StandardCharsets.UTF_8;

import backchannel.coding.BadInputException;
import backchannel.coding.catalog.Catalog;
import backchannel.experiment.failure.Failures;
import backchannel.phy.payload.Sha256;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The files of a plug-in folder that another machine needs. */
public final class PluginFiles {
  private static final int MOST_FILES = 10_000;
  private static final long MOST_BYTES = 1L << 30;
  private static final int CHECKSUM_DIGITS = 16;

  /**
   * A folder that holds one of these is a virtual environment, or has results that a run is
   * writing.
   */
  private static final List<String> MARKS =
      List.of(
          "pyvenv.cfg", "conda-meta", "CACHEDIR.TAG", "result.json", "timeline.csv", "sweep.json");

  private PluginFiles() {}

  /**
   * By their names within the folder: its jars or, if it has Python files, all that those may read.
   */
  public static SortedMap<String, Path> of(Path folder) {
    if (!scripts(folder).isEmpty()) {
      return tree(folder);
    }
    SortedMap<String, Path> files = new TreeMap<>();
    for (Path jar : Catalog.jars(folder)) {
      String name = String.valueOf(jar.getFileName());
      // A jar that is given alone may have any name, but one in a folder is known by its ending.
      files.put(jar.equals(folder) && !name.endsWith(".jar") ? "plugin.jar" : name, jar);
    }
    return files;
  }

  /** The Python files that are directly in it. */
  static List<Path> scripts(Path folder) {
    return children(folder).stream()
        .filter(file -> isScript(file) && Files.isRegularFile(file))
        .toList();
  }

  static boolean isScript(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.endsWith(".py") && !name.startsWith(".");
  }

  static List<Path> children(Path folder) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (IOException e) {
      throw unreadable(folder, e);
    }
  }

  private static SortedMap<String, Path> tree(Path folder) {
    Walk walk = new Walk(folder);
    try {
      Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, walk);
    } catch (IOException e) {
      throw unreadable(folder, e);
    }
    return walk.files;
  }

  private static final class Walk extends SimpleFileVisitor<Path> {
    private final Path root;
    private final SortedMap<String, Path> files = new TreeMap<>();
    private long bytes;

    Walk(Path root) {
      this.root = root;
    }

    private static boolean isHidden(Path path) {
      String name = String.valueOf(path.getFileName());
      return name.startsWith(".") || name.equals("__pycache__");
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
      boolean leftOut =
          isHidden(folder)
              || folder.endsWith("results")
              || MARKS.stream().anyMatch(mark -> Files.exists(folder.resolve(mark)))
              || Files.exists(folder.resolve("shards/lock"));
      return leftOut && !folder.equals(root)
          ? FileVisitResult.SKIP_SUBTREE
          : FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
      if (attributes.isRegularFile() && !isHidden(file)) {
        files.put(root.relativize(file).toString().replace(File.separatorChar, '/'), file);
        bytes += attributes.size();
      }
      if (files.size() > MOST_FILES || bytes > MOST_BYTES) {
        throw new BadInputException(
            "The plug-in folder "
                + root
                + " holds more than the limit of "
                + MOST_FILES
                + " files or 1 GiB; give the code and its weights a folder of their own.");
      }
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
      if (e instanceof FileSystemLoopException || isHidden(file)) {
        return FileVisitResult.CONTINUE;
      }
      throw e;
    }
  }

  /** Of the names and contents of all that {@link #of} lists. */
  static String checksum(Path folder) {
    MessageDigest digest = Sha256.start();
    try (OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
      for (Map.Entry<String, Path> file : of(folder).entrySet()) {
        out.write((file.getKey() + "\0" + Files.size(file.getValue()) + "\0").getBytes(UTF_8));
        Files.copy(file.getValue(), out);
      }
    } catch (IOException e) {
      throw unreadable(folder, e);
    }
    return "sha256-" + Sha256.finish(digest).substring(0, CHECKSUM_DIGITS);
  }

  private static BadInputException unreadable(Path folder, IOException e) {
    return new BadInputException(
        "The plug-in folder " + folder + " cannot be read. " + Failures.sentence(e), e);
  }
}
