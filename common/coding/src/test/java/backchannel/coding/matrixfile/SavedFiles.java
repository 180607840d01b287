package backchannel.coding.matrixfile;

import backchannel.coding.text.TextInput;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** Files that Octave, NumPy and SciPy wrote, as the README beside them says. */
final class SavedFiles {
  static final MatrixReader PLAIN = new MatrixReader(null, null, null);

  /** The matrix that each of them holds. */
  static final int[][] HAMMING = {{0, 1, 3, 4}, {0, 2, 3, 5}, {1, 2, 3, 6}};

  private SavedFiles() {}

  static byte[] bytes(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(SavedFiles.class.getResourceAsStream(name))) {
      return in.readAllBytes();
    }
  }

  /** Reads the bytes as a file called h. */
  static MatrixFile read(MatrixReader reader, byte[] bytes) throws IOException {
    return reader.read(TextInput.textOrBinaryFile(new ByteArrayInputStream(bytes), "h", "h"));
  }

  static Map<String, byte[]> unzip(byte[] bytes) throws IOException {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    try (var zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        entries.put(entry.getName(), zip.readAllBytes());
      }
    }
    return entries;
  }

  static byte[] zip(Map<String, byte[]> entries) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      zip.setLevel(1);
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }
}
