package backchannel.coding.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * The jar or the script that a code came from.
 *
 * @param name its file name
 * @param checksum tells one build of the code from another, but not a rebuild of the same source
 */
public record PluginFile(String name, String checksum) {
  /** The key under which an experiment records the checksum. */
  public static final String CHECKSUM_KEY = "plugin_checksum";

  /** Leaves out the entries' times and META-INF, where build tools write theirs. */
  static PluginFile ofJar(Path file) throws IOException {
    CRC32 sum = new CRC32();
    try (ZipFile zip = new ZipFile(file.toFile())) {
      zip.stream()
          .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("META-INF/"))
          .sorted(Comparator.comparing(ZipEntry::getName))
          .forEach(entry -> sum.update((entry.getName() + " " + entry.getCrc()).getBytes(UTF_8)));
    }
    return new PluginFile(
        String.valueOf(file.getFileName()),
        "crc32-" + HexFormat.of().toHexDigits((int) sum.getValue()));
  }
}
