package backchannel.coding.matrixfile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A data element of a level 5 MAT-file: a tag with a type and a size, and then that many bytes.
 *
 * @param data its bytes, in the file's byte order
 */
record MatElement(int type, ByteBuffer data) {
  static final int UINT8 = 2;
  static final int DOUBLE = 9;
  static final int MATRIX = 14;
  static final int COMPRESSED = 15;
  static final int TAG_BYTES = 8;

  /** Cuts bytes into elements, each of which really is as large as it claims. */
  static List<MatElement> split(Source file, ByteBuffer bytes) throws IOException {
    List<MatElement> elements = new ArrayList<>();
    int at = 0;
    while (at < bytes.limit()) {
      Variable.requireRoom(file, elements.size(), 0);
      if (bytes.limit() - at < TAG_BYTES) {
        throw new EOFException();
      }
      // An element of up to four bytes may have its size in the upper half of its type.
      int tag = bytes.getInt(at);
      boolean small = tag >>> 16 != 0;
      int type = tag & 0xffff;
      int size = small ? tag >>> 16 : bytes.getInt(at + 4);
      int start = at + (small ? 4 : TAG_BYTES);
      if (size < 0 || size > (small ? 4 : bytes.limit() - start)) {
        throw new EOFException();
      }
      elements.add(new MatElement(type, bytes.slice(start, size).order(bytes.order())));
      at += TAG_BYTES + (small ? 0 : type == COMPRESSED ? size : padded(size));
    }
    return elements;
  }

  private static int padded(int size) {
    return (size + 7) & -8;
  }

  int size() {
    return data.limit();
  }

  /** The text in some of its bytes, up to any zero. */
  String text(int from, int length) {
    byte[] bytes = new byte[length];
    data.get(from, bytes);
    return Variable.tidy(new String(bytes, ISO_8859_1).split("\0", 2)[0]);
  }

  int bytesToWrite() {
    return TAG_BYTES + padded(size());
  }

  void writeTo(ByteBuffer out) {
    out.putInt(type).putInt(size()).put(data.duplicate());
    out.position(out.position() + padded(size()) - size());
  }
}
