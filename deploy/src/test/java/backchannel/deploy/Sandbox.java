package backchannel.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A temporary folder in which a test runs the packaged program. Closing it kills all that it
 * started. Use it as {@code @AutoClose final Sandbox sandbox = new Sandbox();}.
 */
final class Sandbox implements AutoCloseable {
  /** The unpacked release. */
  static final Path RELEASE = Path.of(System.getProperty("backchannel.release"));

  static final Path LAUNCHER = RELEASE.resolve("bin/backchannel");

  private static final int SIGINT = 2;

  private final Path root;
  private final Map<String, String> environment = new HashMap<>();
  private final List<Program> programs = new ArrayList<>();

  Sandbox() {
    try {
      root = Files.createTempDirectory("backchannel-it").toRealPath();
      Files.createDirectory(folder());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("XDG_CONFIG_HOME", root.resolve("config").toString());
  }

  /** The programs' working directory, empty at first. */
  Path folder() {
    return root.resolve("work");
  }

  /** Where roles keep their token if they are given none. */
  Path defaultTokenFile() {
    return root.resolve("config/backchannel/token");
  }

  Path path(String name) {
    return folder().resolve(name);
  }

  Path write(String name, String text) throws IOException {
    return write(name, text.getBytes(UTF_8));
  }

  private Path write(String name, byte[] bytes) throws IOException {
    Files.createDirectories(path(name).getParent());
    return Files.write(path(name), bytes);
  }

  Path writeRandom(String name, int size) throws IOException {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return write(name, bytes);
  }

  /** Sets a variable for the programs started from now on. */
  Sandbox env(String name, String value) {
    environment.put(name, value);
    return this;
  }

  /** For JVMs whose speed does not matter, and whose compilers would take most of the time. */
  Sandbox frugal() {
    return env("BACKCHANNEL_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Dbackchannel.scalar=true");
  }

  /** Runs {@code backchannel} to its end. */
  Program run(String... arguments) {
    return start(arguments).await();
  }

  /** Starts {@code backchannel}. */
  Program start(String... arguments) {
    return exec(Stream.concat(Stream.of(LAUNCHER.toString()), Stream.of(arguments)).toList());
  }

  /** Starts any command. */
  Program exec(String... command) {
    return exec(List.of(command));
  }

  Program exec(List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(heedingCtrlC(command)).directory(folder().toFile());
    builder.environment().putAll(environment);
    Program program = new Program(builder, root.resolve("program-" + programs.size()));
    programs.add(program);
    return program;
  }

  /** A build in a script's background ignores SIGINT, and all that it starts would inherit that. */
  private static List<String> heedingCtrlC(List<String> command) {
    return ignoresSigint()
        ? Stream.concat(Stream.of("env", "--default-signal=INT"), command.stream()).toList()
        : command;
  }

  private static boolean ignoresSigint() {
    String field = "SigIgn:\t";
    try (Stream<String> status = Files.lines(Path.of("/proc/self/status"))) {
      return status
          .filter(line -> line.startsWith(field))
          .anyMatch(line -> new BigInteger(line.substring(field.length()), 16).testBit(SIGINT - 1));
    } catch (IOException notLinux) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    programs.forEach(Program::kill);
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    }
  }
}
