package backchannel.coding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs kernels in a JVM of their own, since a JVM's vector width is fixed when it starts. */
public final class ChildJvm {
  private ChildJvm() {}

  /**
   * The lines that {@code main} prints. The vector kernels of its package are compiled early, as
   * the launcher has them, and in the foreground, so that both their forms are sure to run.
   */
  public static List<String> outputOf(Class<?> main, String... options) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(options));
    command.addAll(
        List.of(
            "--add-modules=jdk.incubator.vector",
            "-XX:+UseSerialGC",
            "-Xbatch",
            "-XX:CompileCommand=CompileThresholdScaling,%s.Vector*::*,0.02"
                .formatted(main.getPackageName()),
            "-cp",
            System.getProperty("java.class.path"),
            main.getName()));
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    return new String(child.getInputStream().readAllBytes(), UTF_8).lines().toList();
  }
}
