package backchannel.coding.text;

import backchannel.coding.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Decodes text whose encoding nobody states. The first bytes tell UTF-16 and UTF-32. Anything else
 * is UTF-8, in which a byte that starts no valid sequence is Windows-1252. So nothing needs a
 * second pass, and a pipe gets each line as soon as it is sent.
 */
final class DecodingReader extends Reader {
  private static final int END = -1;
  private static final int NOTHING = -2;
  private static final int DOS_END_OF_FILE = 0x1a;
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  private final InputStream in;
  private final String name;
  private final long maxBytes;
  private final byte[] bytes = new byte[1 << 16];
  private int position;
  private int limit;
  private long total;
  private boolean ended;

  /** The bytes in a code unit, or 0 before the encoding is known. */
  private int width;

  private boolean bigEndian;
  private boolean afterReturn;
  private char lowSurrogate;

  DecodingReader(InputStream in, String name, long maxBytes) {
    this.in = in;
    this.name = name;
    this.maxBytes = maxBytes;
  }

  @Override
  public int read(char[] out, int offset, int length) throws IOException {
    if (width == 0) {
      detect();
    }
    int count = 0;
    while (count < length) {
      if (lowSurrogate != 0) {
        out[offset + count++] = lowSurrogate;
        lowSurrogate = 0;
      } else if (width == 1 && position < limit && bytes[position] >= ' ') {
        out[offset + count++] = (char) bytes[position++];
        afterReturn = false;
      } else if (count > 0 && position == limit) {
        break;
      } else {
        int c = normalise(width == 1 ? nextNarrow() : nextWide());
        if (c == END) {
          return count == 0 ? END : count;
        } else if (c > Character.MAX_VALUE) {
          out[offset + count++] = Character.highSurrogate(c);
          lowSurrogate = Character.lowSurrogate(c);
        } else if (c != NOTHING) {
          out[offset + count++] = (char) c;
        }
      }
    }
    return count;
  }

  /** Text begins with a byte-order mark or with ASCII, whose wide forms have zero bytes. */
  private void detect() throws IOException {
    int first = peek(0);
    int second = peek(1);
    bigEndian = first == 0 || (first == 0xfe && second == 0xff);
    if (bigEndian) {
      width = second == 0 ? 4 : 2;
    } else if (second == 0 || (first == 0xff && second == 0xfe)) {
      width = peek(2) == 0 && peek(3) == 0 ? 4 : 2;
    } else {
      width = 1;
    }
  }

  private int normalise(int c) {
    boolean endsReturn = afterReturn && c == '\n';
    afterReturn = c == '\r';
    return switch (c) {
      case END, '\t' -> c;
      case '\n' -> endsReturn ? NOTHING : c;
      case '\r', '\f', 0x0b, 0x85, 0x2028, 0x2029 -> '\n';
      // Byte-order marks, which joined files have in the middle too, and other invisible marks.
      case 0xfeff, 0x200b, 0x200e, 0x200f, 0x2060, DOS_END_OF_FILE -> NOTHING;
      default -> {
        if (c < ' ') {
          throw notText();
        }
        yield Character.isSpaceChar(c) ? ' ' : c;
      }
    };
  }

  private int nextWide() throws IOException {
    if (peek(0) == END) {
      return END;
    }
    if (peek(width - 1) == END) {
      throw notText();
    }
    int unit = 0;
    for (int i = 0; i < width; i++) {
      unit = (unit << 8) | peek(bigEndian ? i : width - 1 - i);
    }
    position += width;
    if (!Character.isValidCodePoint(unit)) {
      throw notText();
    }
    return unit;
  }

  private int nextNarrow() throws IOException {
    int first = peek(0);
    if (first < 0x80) {
      position += first == END ? 0 : 1;
      return first;
    }
    int length = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2;
    int present = 1;
    while (present < length && (peek(present) & 0xc0) == 0x80) {
      present++;
    }
    if (present == length) {
      String decoded = new String(bytes, position, length, StandardCharsets.UTF_8);
      // Bad bytes decode to U+FFFD, which encodes to other bytes.
      byte[] encoded = decoded.getBytes(StandardCharsets.UTF_8);
      if (Arrays.equals(encoded, 0, encoded.length, bytes, position, position + length)) {
        position += length;
        return decoded.codePointAt(0);
      }
    }
    return new String(bytes, position++, 1, WINDOWS_1252).charAt(0);
  }

  private int peek(int ahead) throws IOException {
    while (position + ahead >= limit) {
      if (ended) {
        return END;
      }
      System.arraycopy(bytes, position, bytes, 0, limit - position);
      limit -= position;
      position = 0;
      int count = in.read(bytes, limit, bytes.length - limit);
      ended = count < 0;
      limit += Math.max(count, 0);
      total += Math.max(count, 0);
      if (total > maxBytes) {
        throw TextInput.tooLarge(name, maxBytes);
      }
    }
    return bytes[position + ahead] & 0xff;
  }

  private BadInputException notText() {
    return new BadInputException(name + " is not plain text in UTF-8, UTF-16 or Windows-1252.");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
