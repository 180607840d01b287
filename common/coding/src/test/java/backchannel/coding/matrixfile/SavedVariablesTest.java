package backchannel.coding.matrixfile;

import static backchannel.coding.matrixfile.SavedFiles.HAMMING;
import static backchannel.coding.matrixfile.SavedFiles.PLAIN;
import static backchannel.coding.matrixfile.SavedFiles.bytes;
import static backchannel.coding.matrixfile.SavedFiles.read;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.BinaryFile;
import backchannel.coding.InputFile;
import backchannel.coding.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedVariablesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "octave-workspace.txt",
        "octave-workspace-v6.mat",
        "octave-workspace-v7.mat",
        "octave-struct.mat",
        "numpy-int64.npy",
        "numpy-fortran-big-endian.npy",
        "numpy-half.npy",
        "numpy-bool.npy",
        "numpy-several.npz",
        "scipy-csr.npz",
        "scipy-csc.npz",
        "scipy-coo.npz",
        "scipy-dia.npz",
        "scipy-bsr.npz",
        "scipy-sparse.mat"
      })
  void takesHOrTheOnlyMatrixOfBits(String name) throws IOException {
    assertHamming(read(PLAIN, bytes(name)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"octave-workspace.txt", "octave-workspace-v6.mat", "octave-workspace-v7.mat"})
  void takesTheVariableThatIsAskedFor(String name) throws IOException {
    byte[] file = bytes(name);
    for (String variable : new String[] {"code.checks", "flags", "roomy"}) {
      assertHamming(read(named(variable), file));
    }
    assertThat(read(named("G"), file).rows()).hasNumberOfRows(4);
    assertRefused(named("K"), file, "h has no variable 'K', only G (4 by 7), note (");
    assertRefused(
        named("gains"),
        file,
        "h (variable gains): an entry must be 0 or 1, not 0.5 (row 1, column 1).");
    assertRefused(named("shifts"), file, "needs outer.lifting");
    assertRefused(named("note"), file, "h (variable note) is ");
    assertRefused(new MatrixReader("roomy", 8, null), file, "is sparse");
    assertRefused(new MatrixReader(null, null, 16200), file, "leave out outer.columns");
  }

  @ParameterizedTest
  @ValueSource(strings = {"octave-workspace.txt", "octave-workspace-v7.mat"})
  void withALiftingTakesTheTableOfShifts(String name) throws IOException {
    MatrixFile matrix = read(new MatrixReader(null, 8, null), bytes(name));

    assertThat(matrix.columns()).isEqualTo(48);
    assertThat(matrix.rows()[3]).containsExactly(0, 22, 28, 35);
  }

  @Test
  void listsTheMatricesIfNoneIsH() throws IOException {
    assertRefused(
        PLAIN,
        edited("octave-workspace.txt", "name: H", "name: A"),
        "set outer.variable to one of G (4 by 7), code.checks (3 by 7), flags (3 by 7), roomy (3 by 7), A (3 by 7).");
    assertRefused(named("H"), bytes("scipy-csr.npz"), "has no named variables");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"G", "g", "code.G", "Gsys", "G_7_4", "hamming_G", "gen", "genMatrix", "Generator"})
  void aMatrixNamedLikeAGeneratorIsRefusedUnlessItIsAskedFor(String name) throws IOException {
    byte[] array = bytes("numpy-int64.npy");
    String rows = "[1 1 0 1 1 0 0; 1 0 1 1 0 1 0; 0 1 1 1 0 0 1]";
    for (InputFile file :
        List.of(
            new BinaryFile("h.npz", SavedFiles.zip(Map.of(name + ".npy", array))),
            new BinaryFile(name + ".npy", array),
            new TextFile("h.m", "% Hamming\n" + name + " = " + rows + ";"),
            new TextFile(name + ".txt", rows))) {
      assertThatThrownBy(() -> PLAIN.read(file))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("generator", "set outer.variable to " + name);
      assertHamming(named(name).read(file));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"BG1", "5G_bg2", "G.hn", "H_from_G", "general", "Gallager"})
  void otherNamesWithAGAreNoGenerators(String name) throws IOException {
    assertHamming(PLAIN.read(new BinaryFile(name + ".npy", bytes("numpy-int64.npy"))));
  }

  /**
   * The last element has SciPy's honest tag, and MATLAB gives the same bytes the tag of doubles.
   */
  @Test
  void readsLogicalSparseValuesAsMatlabTagsThem() throws IOException {
    byte[] file = bytes("scipy-sparse.mat");
    int tag = file.length - 24;
    assertThat(file[tag]).isEqualTo((byte) MatElement.UINT8);
    file[tag] = MatElement.DOUBLE;

    assertHamming(read(PLAIN, file));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4d41544c414220372e33 | version 7.3, which is HDF5; save it with save('H.mat', 'H', '-v7')",
        "894844460d0a1a0a | an HDF5 file",
        "4f63746176652d312d4c | Octave's own binary format",
        "800495 | a Python pickle, which is never loaded",
        "1f8b08 | gzip; unpack it",
        "89504e47 | is not plain text, nor a .mat"
      })
  void namesWhatItDoesNotRead(String start, String message) {
    assertRefused(PLAIN, Arrays.copyOf(HexFormat.of().parseHex(start), 600), message);
  }

  @Test
  void saysHowToSaveInstead() throws IOException {
    byte[] array = bytes("numpy-int64.npy");

    assertRefused(PLAIN, bytes("octave-v4.mat"), "version 4; save it with");
    assertRefused(
        PLAIN,
        edited("numpy-int64.npy", "'<i8'", "'|O' "),
        "never loaded since that can run code; use numpy.save");
    assertRefused(PLAIN, edited("numpy-int64.npy", "(3, 7)", "(21,) "), "1-dimensional");
    assertRefused(PLAIN, SavedFiles.zip(Map.of("h/data.pkl", array)), "PyTorch");
    assertRefused(PLAIN, SavedFiles.zip(Map.of("xl/workbook.xml", array)), "save it as CSV");
  }

  @Test
  void theSizeLimitIsForAllPartsTogetherAfterUnpacking() throws IOException {
    int size = 33 << 20;
    byte[] text = new byte[size];
    // A character array, of 1 by 1, named x.
    ByteBuffer.wrap(text)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asIntBuffer()
        .put(new int[] {14, size - 8, 6, 8, 4, 0, 5, 8, 1, 1, 0x10001, 'x', 2, size - 56});
    var packed = new ByteArrayOutputStream();
    try (var out = new DeflaterOutputStream(packed, new Deflater(1))) {
      out.write(text);
    }
    ByteBuffer mat =
        ByteBuffer.allocate(128 + 2 * (8 + packed.size())).order(ByteOrder.LITTLE_ENDIAN);
    mat.put(bytes("scipy-sparse.mat"), 0, 128);
    while (mat.hasRemaining()) {
      mat.putInt(MatElement.COMPRESSED).putInt(packed.size()).put(packed.toByteArray());
    }

    assertRefused(PLAIN, mat.array(), "unpacks to more than the limit of 64 MiB");
    assertRefused(PLAIN, SavedFiles.zip(Map.of("H.npy", new byte[2 * size])), "limit of 64 MiB");
  }

  @Test
  void aSparseMatrixIsHeldToTheLimitOfItsSides() throws IOException {
    Map<String, byte[]> arrays = SavedFiles.unzip(bytes("scipy-coo.npz"));
    arrays.computeIfPresent(
        "shape.npy",
        (name, shape) ->
            ByteBuffer.wrap(shape)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(shape.length - 8, 1 << 30)
                .array());

    assertRefused(PLAIN, SavedFiles.zip(arrays), "limit of 1048576 columns");
  }

  private static MatrixReader named(String variable) {
    return new MatrixReader(variable, null, null);
  }

  private static byte[] edited(String name, String old, String replacement) throws IOException {
    return new String(bytes(name), ISO_8859_1).replace(old, replacement).getBytes(ISO_8859_1);
  }

  private static void assertHamming(MatrixFile matrix) {
    assertThat(matrix.columns()).isEqualTo(7);
    assertThat(matrix.rows()).isDeepEqualTo(HAMMING);
    assertThat(matrix.warnings()).isEmpty();
  }

  private static void assertRefused(MatrixReader reader, byte[] file, String message) {
    assertThatThrownBy(() -> read(reader, file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
