package backchannel.coding.ldpc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import java.util.HexFormat;
import java.util.Map;
import java.util.StringJoiner;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class WimaxTest {
  /** The CRCs are of the alist files in myersw12/wimax_ldpc_lib: the place of every one. */
  @ParameterizedTest
  @CsvFileSource(resources = "wimax-matrices.csv", numLinesToSkip = 1)
  void matchesTheStandardAndEncodes(String rate, int length, int rows, int ones, String crc32) {
    LdpcCode code = Codes.wimax(rate, length, Map.of());
    ParityMatrix checks = code.graph().checks();
    StringJoiner places = new StringJoiner(" ");
    for (int row = 0; row < checks.rows(); row++) {
      for (int column : checks.row(row)) {
        places.add(Integer.toString(row * length + column));
      }
    }
    CRC32 crc = new CRC32();
    crc.update(places.toString().getBytes(US_ASCII));

    assertThat(HexFormat.of().toHexDigits((int) crc.getValue())).isEqualTo(crc32);
    assertThat(checks.ones()).isEqualTo(ones);
    assertThat(code.length()).isEqualTo(length);
    assertThat(code.infoBits()).isEqualTo(length - rows);
    Codes.assertEncodes(code, checks);
  }

  @Test
  void refusesALengthBetweenTheSteps() {
    assertThatThrownBy(() -> Codes.wimax("1/2", 1000, Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("outer.length", "960 or 1056");
  }
}
