package backchannel.coding.matrixfile;

import backchannel.coding.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.zip.InflaterInputStream;
import us.hebi.matlab.mat.types.MatlabType;

/**
 * MATLAB's level 5 MAT-file, which {@code -v6} and {@code -v7} write. This finds and unpacks the
 * variables, and {@link MatArray} has the library read each array of numbers. Given the whole file,
 * the library would allocate whatever size a damaged tag claims.
 */
final class MatFormat {
  private static final int HEADER_BYTES = 128;

  private final Source file;
  private final List<Variable> variables = new ArrayList<>();

  private MatFormat(Source file) {
    this.file = file;
  }

  static List<Variable> variables(Source file, byte[] bytes) {
    var format = new MatFormat(file);
    try {
      format.readFile(bytes);
    } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw damaged(file, e);
    }
    return format.variables;
  }

  static BadInputException damaged(Source file, Exception cause) {
    return new BadInputException(
        file.name() + " is a MAT-file that is damaged or cut short; save it again.", cause);
  }

  private void readFile(byte[] bytes) throws IOException {
    // The header ends with the letters MI as one 16-bit number.
    ByteOrder order =
        bytes[HEADER_BYTES - 1] == 'I' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    ByteBuffer body = ByteBuffer.wrap(bytes).position(HEADER_BYTES).slice().order(order);
    var unpacker = new Unpacker(file);
    for (MatElement element : MatElement.split(file, body)) {
      MatElement plain = element;
      if (element.type() == MatElement.COMPRESSED) {
        var packed = new ByteArrayInputStream(bytes, element.data().arrayOffset(), element.size());
        try (var in = new InflaterInputStream(packed)) {
          plain = MatElement.split(file, ByteBuffer.wrap(unpacker.read(in)).order(order)).get(0);
        }
      }
      readVariable(plain, "", 0);
    }
  }

  /** A struct gives the names of its fields. With {@code field} empty, the array gives its own. */
  private void readVariable(MatElement element, String field, int depth) throws IOException {
    Variable.requireRoom(file, variables.size(), depth);
    if (element.type() != MatElement.MATRIX) {
      throw new IOException("An element of type " + element.type() + " is no variable");
    }
    if (element.size() == 0) {
      return;
    }
    List<MatElement> parts = MatElement.split(file, element.data());
    MatlabType type = MatlabType.fromId(parts.get(0).data().getInt(0) & MatArray.CLASS_BITS);
    // The parts are the flags, the dimensions and the name, but an opaque array has no dimensions.
    MatElement ownName = parts.get(type == MatlabType.Opaque ? 1 : 2);
    String name = field.isEmpty() ? ownName.text(0, ownName.size()) : field;
    if (name.isEmpty()) {
      return; // MATLAB's private store for objects.
    }
    switch (type) {
      case Structure -> readStruct(name, parts, depth);
      case Cell -> variables.add(new Variable.Other(name, "a cell array"));
      case Character -> variables.add(new Variable.Other(name, "text"));
      case Object, Function, Opaque -> variables.add(new Variable.Other(name, "an object"));
      default -> variables.add(MatArray.read(file, name, parts));
    }
  }

  /** After the name come the bytes that each field's name takes, those names, and the fields. */
  private void readStruct(String name, List<MatElement> parts, int depth) throws IOException {
    int nameBytes = parts.get(3).data().getInt(0);
    MatElement names = parts.get(4);
    List<MatElement> fields = parts.subList(5, parts.size());
    if (fields.isEmpty() || (long) nameBytes * fields.size() != names.size()) {
      variables.add(new Variable.Other(name, "an array of structs"));
      return;
    }
    for (int i = 0; i < fields.size(); i++) {
      readVariable(fields.get(i), name + "." + names.text(i * nameBytes, nameBytes), depth + 1);
    }
  }
}
