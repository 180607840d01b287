package backchannel.coding.matrixfile;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/** A dense or sparse array of numbers in a MAT-file, read by the MAT File Library. */
final class MatArray {
  static final int CLASS_BITS = 0xff;
  private static final int LOGICAL_FLAG = 0x200;

  // Where some parts of a sparse array stand.
  private static final int FLAGS = 0;
  private static final int ROW_INDICES = 3;
  private static final int COLUMN_STARTS = 4;
  private static final int VALUES = 5;

  /** The library's own takes memory outside the heap, which must be freed by hand. */
  private static final BufferAllocator ON_HEAP =
      new BufferAllocator() {
        @Override
        public ByteBuffer allocate(int bytes) {
          return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
      };

  private MatArray() {}

  static Variable read(Source file, String name, List<MatElement> parts) throws IOException {
    var reader = Mat5.newReader(Sources.wrap(asFile(isSparse(parts) ? mended(parts) : parts)));
    Matrix matrix = reader.setReducedHeader(true).setBufferAllocator(ON_HEAP).readMat().getArray(0);
    if (matrix.isComplex()) {
      return new Variable.Other(name, "complex");
    }
    if (matrix.getNumDimensions() != 2) {
      return new Variable.Other(name, "an array of " + matrix.getNumDimensions() + " dimensions");
    }
    int rows = matrix.getNumRows();
    int columns = matrix.getNumCols();
    if (rows < 0 || columns < 0) {
      throw new IOException("A size is negative");
    }
    return new Variable.Matrix(
        name,
        rows,
        columns,
        matrix instanceof Sparse,
        visitor -> {
          try {
            visit(matrix, visitor);
          } catch (IndexOutOfBoundsException e) {
            throw MatFormat.damaged(file, e);
          }
        });
  }

  private static void visit(Matrix matrix, Variable.Visitor visitor) {
    int rows = matrix.getNumRows();
    if (matrix instanceof Sparse sparse) {
      sparse.forEach(
          (row, column, real, imaginary) ->
              visitor.accept(Objects.checkIndex(row, rows), column, real));
    } else {
      for (int i = 0; i < (long) rows * matrix.getNumCols(); i++) {
        visitor.accept(i % rows, i / rows, matrix.getDouble(i));
      }
    }
  }

  /** Told by its parts, since Octave gives a sparse logical array the class of a dense one. */
  private static boolean isSparse(List<MatElement> parts) {
    return parts.size() > VALUES;
  }

  /** The parts of a sparse array, without what real files have and the library misreads. */
  private static List<MatElement> mended(List<MatElement> parts) throws IOException {
    ByteBuffer starts = parts.get(COLUMN_STARTS).data();
    int entries = 0;
    for (int at = 0; at < starts.limit(); at += Integer.BYTES) {
      if (starts.getInt(at) < entries || starts.getInt(0) != 0) {
        throw new IOException("The columns are out of order");
      }
      entries = starts.getInt(at);
    }
    ByteBuffer flags = parts.get(FLAGS).data();
    flags.putInt(0, (flags.getInt(0) & ~CLASS_BITS) | MatlabType.Sparse.id());
    // The flags give the room that the array had in memory, which may be more than was saved.
    flags.putInt(Integer.BYTES, Math.max(1, parts.get(ROW_INDICES).size() / Integer.BYTES));
    // MATLAB tags logical values as doubles, but gives each one byte.
    List<MatElement> result = new ArrayList<>(parts);
    MatElement values = parts.get(VALUES);
    if ((flags.getInt(0) & LOGICAL_FLAG) != 0
        && values.type() == MatElement.DOUBLE
        && values.size() / Double.BYTES < entries) {
      result.set(VALUES, new MatElement(MatElement.UINT8, values.data()));
    }
    return result;
  }

  /** A file of this array alone, with the short header: version 0x0100 and the letters MI. */
  private static ByteBuffer asFile(List<MatElement> parts) throws IOException {
    if (parts.stream().anyMatch(part -> part.type() >= MatElement.MATRIX)) {
      throw new IOException("A part of an array is not numbers");
    }
    int size = parts.stream().mapToInt(MatElement::bytesToWrite).sum();
    ByteBuffer out = ByteBuffer.allocate(2 * MatElement.TAG_BYTES + size);
    out.order(parts.get(FLAGS).data().order());
    out.putShort((short) 0x0100).putShort((short) ('M' << 8 | 'I')).putInt(0);
    out.putInt(MatElement.MATRIX).putInt(size);
    parts.forEach(part -> part.writeTo(out));
    return out.flip();
  }
}
