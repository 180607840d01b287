package backchannel.coding.matrixfile;

import static backchannel.coding.matrixfile.SavedFiles.HAMMING;
import static backchannel.coding.matrixfile.SavedFiles.PLAIN;
import static backchannel.coding.matrixfile.SavedFiles.bytes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.BadInputException;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded damage gives one sentence or a well-formed matrix, and never takes much memory. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DamagedFileTest {
  private static final int TRIES = Integer.getInteger("tries", 150);

  /** Enough for a matrix with the most rows allowed, which a damaged size may ask for. */
  private static final long MAX_ALLOCATED_BYTES = 64 << 20;

  private static final int[] SIZES = {0, 1, 5, 14, 15, -1, 1 << 16, 1 << 28, Integer.MAX_VALUE};
  private static final String CHARACTERS = "0123456789-.,;#[( \n";
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Random random = new Random(1);

  @ParameterizedTest
  @CsvSource({
    "octave-workspace.txt,", "octave-workspace.txt, roomy", "octave-workspace.txt, code.checks",
    "octave-workspace-v6.mat,", "octave-workspace-v6.mat, flags", "scipy-sparse.mat,",
    "numpy-int64.npy,", "numpy-fortran-big-endian.npy,", "numpy-half.npy,"
  })
  void plainFiles(String name, String variable) throws IOException {
    assertSurvives(new MatrixReader(variable, null, null), bytes(name));
  }

  /** These have checksums, so what is read at all must be right. */
  @ParameterizedTest
  @ValueSource(strings = {"octave-struct.mat", "numpy-several.npz", "scipy-csr.npz"})
  void compressedFiles(String name) throws IOException {
    byte[] file = bytes(name);
    for (int i = 0; i < TRIES; i++) {
      attempt(new MatrixReader(name.contains("several") ? "H" : null, null, null), damaged(file))
          .ifPresent(matrix -> assertThat(matrix.rows()).isDeepEqualTo(HAMMING));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"csr", "csc", "coo", "dia", "bsr"})
  void arraysInsideASoundZip(String format) throws IOException {
    Map<String, byte[]> sound = SavedFiles.unzip(bytes("scipy-" + format + ".npz"));
    List<String> names = List.copyOf(sound.keySet());
    int refused = 0;
    for (int i = 0; i < TRIES; i++) {
      Map<String, byte[]> arrays = new LinkedHashMap<>(sound);
      arrays.computeIfPresent(names.get(i % names.size()), (name, array) -> damaged(array));
      refused += attempt(PLAIN, SavedFiles.zip(arrays)).isEmpty() ? 1 : 0;
    }
    assertThat(refused).isPositive();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "5 -1 3 1 0 -1/2 7 -1 0 0 0/-1 4 6 1 -1 0/ | 8 |",
        "0 712 35 400/1 250 719/ | | 1440"
      })
  void bareTables(String text, Integer lifting, Integer columns) throws IOException {
    assertSurvives(
        new MatrixReader(null, lifting, columns), text.replace('/', '\n').getBytes(UTF_8));
  }

  private void assertSurvives(MatrixReader reader, byte[] file) throws IOException {
    assertThat(attempt(reader, file)).as("the sound file").isPresent();
    int refused = 0;
    for (int i = 0; i < TRIES; i++) {
      refused += attempt(reader, damaged(file)).isEmpty() ? 1 : 0;
    }
    assertThat(refused).isPositive();
  }

  private byte[] damaged(byte[] file) {
    byte[] bytes = file.clone();
    int at = random.nextInt(file.length - 4);
    switch (random.nextInt(6)) {
      case 0 -> bytes = Arrays.copyOf(file, at);
      case 1 -> bytes[at] = (byte) (file[at] ^ (1 << random.nextInt(8)));
      case 2 -> bytes[at] = (byte) CHARACTERS.charAt(random.nextInt(CHARACTERS.length()));
      case 3 -> System.arraycopy(file, at + 1, bytes, at, file.length - at - 1);
      default ->
          ByteBuffer.wrap(bytes)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(at & -4, SIZES[random.nextInt(SIZES.length)]);
    }
    return bytes.length > 4 && random.nextInt(4) == 0 ? damaged(bytes) : bytes;
  }

  private static Optional<MatrixFile> attempt(MatrixReader reader, byte[] file) throws IOException {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    Optional<MatrixFile> result = Optional.empty();
    try {
      result = Optional.of(SavedFiles.read(reader, file));
    } catch (BadInputException e) {
      assertThat(e.getMessage()).matches("h[ ,:][^\\n]{10,500}\\.");
    }
    assertThat(THREADS.getCurrentThreadAllocatedBytes() - before).isLessThan(MAX_ALLOCATED_BYTES);
    result.ifPresent(matrix -> assertThat(isWellFormed(matrix)).isTrue());
    return result;
  }

  private static boolean isWellFormed(MatrixFile matrix) {
    for (int[] row : matrix.rows()) {
      for (int i = 0; i < row.length; i++) {
        if (row[i] <= (i == 0 ? -1 : row[i - 1]) || row[i] >= matrix.columns()) {
          return false;
        }
      }
    }
    return true;
  }
}
