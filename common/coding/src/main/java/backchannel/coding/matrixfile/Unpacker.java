package backchannel.coding.matrixfile;

import backchannel.coding.text.TextInput;
import java.io.IOException;
import java.io.InputStream;

/** Holds all the compressed parts of a file, together, to the size limit of a plain file. */
final class Unpacker {
  private final Source file;
  private int bytesLeft = TextInput.MAX_FILE_BYTES;

  Unpacker(Source file) {
    this.file = file;
  }

  /** Reads a part to its end, whatever size the file claims for it. */
  byte[] read(InputStream part) throws IOException {
    byte[] bytes = part.readNBytes(bytesLeft);
    if (part.read() >= 0) {
      throw file.errorInFile(
          "unpacks to more than the limit of "
              + (TextInput.MAX_FILE_BYTES >> 20)
              + " MiB; save the matrix by itself, and as a sparse one");
    }
    bytesLeft -= bytes.length;
    return bytes;
  }
}
