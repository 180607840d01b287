package backchannel.coding;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A file that does not begin as text. Like a {@link TextFile}, it travels by content. */
public final class BinaryFile implements InputFile {
  private final String name;
  private final byte[] bytes;
  private final int hash;

  /** Takes the file's name without its folder, and copies its content. */
  public BinaryFile(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes.clone();
    hash = 31 * name.hashCode() + Arrays.hashCode(this.bytes);
  }

  @Override
  public String name() {
    return name;
  }

  /** A copy of its content. */
  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof BinaryFile file
        && name.equals(file.name)
        && Arrays.equals(bytes, file.bytes);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return name + " (" + bytes.length + " bytes)";
  }
}
