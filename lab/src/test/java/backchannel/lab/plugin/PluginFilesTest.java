package backchannel.lab.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginFilesTest {
  @TempDir Path folder;

  private void write(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), name);
    }
  }

  @Test
  void aPythonFolderTravelsWithItsWeightsButNotItsCachesOrResults() throws IOException {
    write("code.py", "model/net.py", "model/weights.npz");
    String checksum = PluginFiles.checksum(folder);
    write(
        ".git/HEAD",
        "._code.py",
        "model/__pycache__/net.pyc",
        "env/pyvenv.cfg",
        "env/lib/a.py",
        "conda/conda-meta/history",
        "results/a.txt",
        "run/timeline.csv",
        "curve/shards/lock");
    Files.createSymbolicLink(folder.resolve("model/loop"), folder);
    Files.createSymbolicLink(folder.resolve("dangling"), folder.resolve("absent"));
    assertThat(PluginFiles.of(folder).keySet())
        .containsExactly("code.py", "model/net.py", "model/weights.npz");
    assertThat(PluginFiles.checksum(folder)).isEqualTo(checksum);
    Files.writeString(folder.resolve("model/weights.npz"), "model/weights.npZ");
    assertThat(PluginFiles.checksum(folder)).isNotEqualTo(checksum);
  }

  @Test
  void aFolderOfJarsTravelsAsItsJars() throws IOException {
    write("a.jar", "classes/A.class", "scripts/plot.py");
    assertThat(PluginFiles.of(folder).keySet()).containsExactly("a.jar");
  }

  @Test
  void aFolderPastTheLimitOrAScriptAloneIsRefusedBeforePythonStarts() throws IOException {
    write("code.py");
    assertThatThrownBy(() -> Plugins.load(folder.resolve("code.py")))
        .hasMessageContaining("takes the folder");
    try (RandomAccessFile data = new RandomAccessFile(folder.resolve("data").toFile(), "rw")) {
      data.setLength(1L << 30);
    }
    assertThatThrownBy(() -> Plugins.load(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("1 GiB");
  }
}
