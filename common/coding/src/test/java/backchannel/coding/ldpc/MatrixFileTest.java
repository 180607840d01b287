package backchannel.coding.ldpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import backchannel.coding.Settings;
import backchannel.coding.TextFile;
import backchannel.coding.matrixfile.MatrixFile;
import backchannel.coding.matrixfile.MatrixReader;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In the tables here, a slash stands for a line end. */
class MatrixFileTest {
  private static final List<String> DAMAGE =
      List.of(
          "",
          "0",
          "1",
          "7",
          "-",
          "-1",
          ".5",
          " ",
          "\n",
          ",",
          ";",
          "[",
          "]",
          "#",
          "x",
          "\"",
          "e",
          "NaN",
          "1e999",
          "99999999999999999999",
          "2147483647",
          "é");

  private static ParityMatrix read(String text) {
    var settings = Settings.of(Map.of());
    MatrixFile file = new MatrixReader(null, null, null).read(new TextFile("h.txt", text));
    return new Orientation("h.txt", file, settings).checks();
  }

  @Property(seed = "1", tries = 500)
  void aRandomMatrixSurvivesEachFormat(
      @ForAll long seed,
      @ForAll MatrixWriter format,
      @ForAll @IntRange(min = 1, max = 20) int rows,
      @ForAll @IntRange(min = 3, max = 30) int extraColumns) {
    ParityMatrix checks = Codes.random(new Random(seed), rows, rows + extraColumns, 0, 4);
    Assume.that(checks.ones() > 0);

    ParityMatrix read = read(format.write(checks));

    assertThat(read.columns()).isEqualTo(checks.columns());
    assertThat(Codes.rows(read)).isEqualTo(Codes.rows(checks));
  }

  /** Some damage leaves another good matrix, but an alist says everything twice. */
  @Property(seed = "1", tries = 4000)
  void aDamagedFileGivesOneSentenceOrAWorkingCode(@ForAll long seed, @ForAll MatrixWriter format) {
    Random random = new Random(seed);
    ParityMatrix checks = Codes.random(random, 5, 9, 1, 3);
    String text = format.write(checks);
    int from = random.nextInt(text.length());
    int to =
        random.nextInt(8) == 0 ? text.length() : Math.min(text.length(), from + random.nextInt(3));
    String damaged =
        text.substring(0, from) + DAMAGE.get(random.nextInt(DAMAGE.size())) + text.substring(to);

    LdpcCode code;
    try {
      code = Codes.fromText(damaged, Map.of());
    } catch (BadInputException e) {
      assertThat(e.getMessage()).matches("h\\.txt[ ,][^\\n]{10,250}\\.");
      return;
    }
    code.newDecoder().decode(new float[code.length()], new byte[code.infoBits()]);
    if (code.length() == code.graph().checks().columns()) {
      Codes.assertEncodes(code, read(damaged));
    }
    if (format.name().startsWith("ALIST")) {
      assertThat(Codes.rows(read(damaged))).isEqualTo(Codes.rows(checks));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "3 2/2 2/1 2 1/2 2/1/1/2/2/1 2/2 3",
        "3,2,/2,2,/1,2,1/2,2,/1,0,/1,2,/2,0,/1,2,/2,3,",
        "3 2/2 2/1/1 2/2",
        "3 2/1/1 2/2/1 2/2 3",
        "3.0e+00 2.0e+00/2 2/1 2 1/2 2/1/2 1 % rows/2/2 1/3 2",
        "%%matrixmarket MATRIX Coordinate Integer General/2 3 5/2 3 1/1 1 1/1 3 0/1 2 1/2 2 1",
        "# Created by Octave/# name: H/ 1 1 0/ 0 1 1",
        "H =//     1     1     0/     0     1     1",
        "H = [1, 1, 0; .../0, 1, 1];",
        "[1 1 .../0/0 1 1]",
        "[[1 1/  0]/ [0 1/  1]]",
        "H = np.array([[True, True, False], [False, True, True]], dtype=np.uint8)",
        ",,,/,1,1,0/,0,1,1",
        "Checks of code 1,,/Saved on 2 May,,//a,b,c/1,1,0/0,1,1",
        "\"1\",\"1\",\"0\"/\"0\",\"1\",\"1\"",
        "\"1,0\",\"1,0\",\"0,0\"/\"0,0\",\"1,0\",\"1,0\"",
        "\"\",\"V1\",\"V2\",\"V3\"/\"1\",1,1,0/\"2\",0,1,1"
      })
  void readsOtherSpellingsOfOneMatrix(String text) {
    assertThat(Codes.rows(read(text.replace('/', '\n'))))
        .containsExactly(List.of(0, 1), List.of(1, 2));
  }

  @Test
  void aQcShiftMovesTheOnesToTheRight() {
    assertThat(Codes.rows(read("3 1 3\n1 -1 5")))
        .containsExactly(List.of(1, 8), List.of(2, 6), List.of(0, 7));
  }

  @Test
  void aSymmetricMatrixIsMirrored() {
    String banner = "%%MatrixMarket matrix coordinate pattern symmetric\n";

    assertThat(Codes.rows(read(banner + "2 2 2\n1 1\n2 1")))
        .containsExactly(List.of(0, 1), List.of(0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3 2/2 2/1 2 1/2 2/1/1 2/2/1 2/1 3 | line 6: the alist's halves disagree: column 2 lists row 2, but row 2 on line 9",
        "3 2/2 2/1 2 1/2 2/1/1 3/2/1 2/2 3 | line 6: a row index must be 1 or 2, not '3'",
        "3 2/2 2/1 2 1/2 2/1/1 1/2/1 2/2 3 | line 6: column 2 lists row 1 twice",
        "3 2/2 2/1 2 1/2 2/1/1 0/2/1 2/2 3 | line 6: column 2 has weight 2",
        "3 2/2 2/1 2 1/2 2/1/1 2/2 | line 7: the file ends",
        "3 2/2 2/1/1 2 | nor one without weights, which would have 5 or 7 lines, not 4",
        "3 2/2 2/1/0 1/1 | line 4: an alist's indices count from 1",
        "3 2/2 2/1/1 2/1 | greatest row weight as 2, but row 1 has 3 ones",
        "3 2/2 2/1/1 2/2/1 2/1 3 | line 4: the alist's halves disagree",
        "3 1 4/0 1 | line 2: a qc file that starts with 3 has that many shifts in a row, not 2",
        "3 2 4/0 1 2/0 1 | line 3: the line ends",
        "# name: H/# type: matrix/# rows: 2/# columns: 3/1 1 0/0 1 x | line 6: one of the 3 entries in a row of H must be a number",
        "3 1 4/0 1 2/1 2 1 | line 3: a mark of the puncturing line must be 0 or 1",
        "3 1 4/0 1 2/1 0 0 | sends 4 bits for 8 information bits",
        "%%MatrixMarket matrix coordinate real general/2 3 1/1 1 0.5 | line 3: a value must be 0 or 1",
        "%%MatrixMarket matrix coordinate pattern general/2 3 2/1 2/1 2 | row 1 and column 2 twice",
        "%%MatrixMarket matrix coordinate complex general/2 3 1/1 1 1 0 | banner",
        "1 0 1/0 2 1 | line 2: an entry must be 0 or 1, not '2'",
        "1 0 1/0 1 | line 2: this row has 2 entries, but the first row has 3",
        "1,,1/1,1, | line 1: a cell is empty",
        "1,1,/,1,1 | line 2: a cell is empty",
        "[[1 0 ... 0 1]/ [0 1 ... 1 0]] | not '...'",
        "[[1 0 1]/ [0 1 1] | brackets do not match",
        "[1 0 1; 0 1 1]' | nothing should follow the closing bracket",
        "0 0 0/0 0 0 | no ones",
        "1 0/0 1/1 1 | no information bits",
        "Dear colleague,/here it is | is not an alist",
        "#REF!,0,1/0,1,1 | line 1: '#REF!' does not belong",
        "1,0,1/#VALUE!,1,1 | line 2: an entry must be 0 or 1, not '#VALUE!'",
        "x,0,1/0,1,1 | line 1: an entry must be 0 or 1, not 'x'",
        "NaN,NaN,NaN/0,1,1 | line 1: 'NaN' does not belong",
        "% nothing | holds no matrix",
        "2000000 5/1 1 | 1048576",
        "2 1 1000000/0 0 | limit of 1048576 columns",
        "1048576 1048576/1 1/1048576 1048576 1048576 1048576 1 | limit of 2097152 ones"
      })
  void namesTheFault(String text, String message) {
    assertThatThrownBy(() -> Codes.fromText(text.replace('/', '\n'), Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("h.txt")
        .hasMessageContaining(message);
  }
}
