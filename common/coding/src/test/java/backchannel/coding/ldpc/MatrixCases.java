package backchannel.coding.ldpc;

import static java.util.stream.Collectors.joining;

import backchannel.coding.ldpc.BaseMatrix.Block;
import backchannel.coding.text.TextInput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.Arguments;

/** Matrix files whose dimension or error rate is known from elsewhere, as test cases. */
final class MatrixCases {
  /** Files from aff3ct/configuration_files, which are not part of this project. */
  private static final Path PUBLIC_FILES = Path.of("../../../shared/matrices");

  private MatrixCases() {}

  /** A case whose arguments are a file's text, then the others. */
  static Optional<Arguments> ours(String name, String text, Object... others) {
    return Optional.of(
        Arguments.of(Stream.concat(Stream.of(Named.of(name, text)), Stream.of(others)).toArray()));
  }

  /** The same for a public file, or no case where the file is absent. */
  static Optional<Arguments> ifPresent(String name, Object... others) {
    Path file = PUBLIC_FILES.resolve(name);
    return Files.exists(file) ? ours(name, TextInput.file(file).text(), others) : Optional.empty();
  }

  /** Fan's array code: p columns of blocks of prime side p, each shifted by row times column. */
  static BaseMatrix arrayCode(int rows, int p) {
    List<List<Block>> layers = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      int step = row;
      layers.add(IntStream.range(0, p).mapToObj(c -> new Block(c, step * c % p)).toList());
    }
    return new BaseMatrix(p, p, layers);
  }

  /** The same code with its columns in a random order, which leaves no circulant blocks. */
  static ParityMatrix shuffled(ParityMatrix checks) {
    int[][] columns = new int[checks.columns()][];
    Arrays.setAll(columns, checks.transposed()::row);
    Collections.shuffle(Arrays.asList(columns), new Random(1));
    return new ParityMatrix(checks.rows(), columns).transposed();
  }

  /**
   * A qc file of the same code, with each check of the first layer cut in two halves that a new,
   * punctured bit joins. Belief propagation sends through that bit what the whole check would use.
   */
  static String withPuncturedColumns(BaseMatrix base) {
    List<List<Block>> layers = new ArrayList<>(base.layers());
    List<Block> whole = layers.remove(0);
    layers.add(0, whole.subList(0, whole.size() / 2));
    layers.add(1, whole.subList(whole.size() / 2, whole.size()));

    StringBuilder text =
        new StringBuilder((base.columns() + 1) + " " + layers.size() + " " + base.z() + "\n");
    for (int row = 0; row < layers.size(); row++) {
      int[] shifts = new int[base.columns() + 1];
      Arrays.fill(shifts, -1);
      shifts[0] = row < 2 ? 0 : -1;
      layers.get(row).forEach(block -> shifts[block.column() + 1] = block.shift());
      text.append(IntStream.of(shifts).mapToObj(Integer::toString).collect(joining(" ", "", "\n")));
    }
    return text + "0" + " 1".repeat(base.columns());
  }
}
