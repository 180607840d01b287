package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;

/** Java that a test builds, against the release. */
final class Compiled {
  private Compiled() {}

  /** Builds the release's example plug-in as that jar. */
  static Path examplePlugin(Sandbox sandbox, String name) throws IOException {
    Path example = Sandbox.RELEASE.resolve("examples/plugin/src/main");
    Path classes = classes(example.resolve("java"), sandbox.path("plugin-classes"));
    Path jar = sandbox.path(name);
    Files.createDirectories(jar.getParent());
    tool("jar", "cf", jar, "-C", classes, ".", "-C", example.resolve("resources"), ".");
    return jar;
  }

  static Path classes(Path sources, Path out) throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("-proc:none", "-encoding", "UTF-8"));
    arguments.addAll(List.of("-d", out, "-cp", System.getProperty("java.class.path")));
    try (Stream<Path> files = Files.walk(sources)) {
      files.filter(file -> file.toString().endsWith(".java")).forEach(arguments::add);
    }
    tool("javac", arguments.toArray());
    return out;
  }

  static void tool(String name, Object... arguments) {
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
        .as(name)
        .isZero();
  }
}
