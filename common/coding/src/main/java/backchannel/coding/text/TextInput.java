package backchannel.coding.text;

import backchannel.coding.BadInputException;
import backchannel.coding.BinaryFile;
import backchannel.coding.InputFile;
import backchannel.coding.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The one way in for users' text. UTF-8, UTF-16 and Windows-1252 give the same characters, every
 * line end becomes a line feed, and every kind of space but the tab becomes a plain one.
 */
public final class TextInput {
  /** The size limit of a file that an experiment names, such as a matrix. */
  public static final int MAX_FILE_BYTES = 64 << 20;

  /** Past the text that opens a MAT-file, and a whole number of UTF-32's units. */
  private static final int TELLING_BYTES = 512;

  private TextInput() {}

  /** Decodes a stream as it arrives. {@code name} is for messages. */
  public static Reader open(InputStream in, String name) {
    return new DecodingReader(in, name, Long.MAX_VALUE);
  }

  /** Reads a file that an experiment names. */
  public static TextFile file(Path path) {
    return new TextFile(String.valueOf(path.getFileName()), read(path, MAX_FILE_BYTES));
  }

  /** Reads a file that an experiment names, and keeps its bytes if it does not begin as text. */
  public static InputFile textOrBinaryFile(Path path) {
    String name = String.valueOf(path.getFileName());
    return read(path, MAX_FILE_BYTES, in -> textOrBinaryFile(in, name, path.toString()));
  }

  /** The same for the content of the file {@code name}. {@code origin} is for messages. */
  public static InputFile textOrBinaryFile(InputStream in, String name, String origin)
      throws IOException {
    byte[] start = in.readNBytes(TELLING_BYTES);
    InputStream whole = new SequenceInputStream(new ByteArrayInputStream(start), in);
    if (isText(start)) {
      return new TextFile(name, read(whole, origin, MAX_FILE_BYTES));
    }
    byte[] bytes = whole.readNBytes(MAX_FILE_BYTES + 1);
    if (bytes.length > MAX_FILE_BYTES) {
      throw tooLarge(origin, MAX_FILE_BYTES);
    }
    return new BinaryFile(name, bytes);
  }

  private static boolean isText(byte[] start) throws IOException {
    try {
      read(new ByteArrayInputStream(start), "", TELLING_BYTES);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }

  /**
   * Reads a whole file, or a pipe.
   *
   * @throws BadInputException if it cannot be read, is not text, or is over {@code maxBytes}
   */
  public static String read(Path path, int maxBytes) {
    return read(path, maxBytes, in -> read(in, path.toString(), maxBytes));
  }

  private interface Content<T> {
    T of(InputStream in) throws IOException;
  }

  private static <T> T read(Path path, int maxBytes, Content<T> content) {
    String name = path.toString();
    if (Files.isDirectory(path)) {
      throw new BadInputException("Cannot read " + name + ": it is a folder, not a file.");
    }
    try (InputStream in = Files.newInputStream(path)) {
      if (Files.size(path) > maxBytes) {
        throw tooLarge(name, maxBytes);
      }
      return content.of(in);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + name + ": " + reason(e) + ".", e);
    }
  }

  /** Reads a stream to its end, under the same rules as a file. */
  public static String read(InputStream in, String name, int maxBytes) throws IOException {
    Reader reader = new DecodingReader(in, name, maxBytes);
    // Pieces, since a builder that doubles would hold three times the text at once.
    List<String> pieces = new ArrayList<>();
    char[] buffer = new char[1 << 16];
    for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
      pieces.add(new String(buffer, 0, count));
    }
    return String.join("", pieces);
  }

  static BadInputException tooLarge(String name, long maxBytes) {
    String limit = maxBytes % (1 << 20) == 0 ? (maxBytes >> 20) + " MiB" : maxBytes + " bytes";
    return new BadInputException(name + " is larger than the limit of " + limit + ".");
  }

  private static String reason(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "no such file";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        e instanceof FileSystemException file ? file.getReason() : e.getMessage());
  }
}
