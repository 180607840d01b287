package backchannel.coding.turbo;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class UmtsTurboTest {
  @Test
  void everyInterleaverMatchesItpp() throws IOException {
    List<String> rows;
    try (InputStream in =
        Objects.requireNonNull(getClass().getResourceAsStream("umts-interleavers.csv"))) {
      rows = new String(in.readAllBytes(), US_ASCII).lines().skip(2).toList();
    }
    assertThat(IntStream.rangeClosed(40, 5114).mapToObj(UmtsTurboTest::row).toList())
        .isEqualTo(rows);
  }

  private static String row(int size) {
    CRC32 crc = new CRC32();
    crc.update(
        IntStream.of(UmtsInterleaver.of(size))
            .mapToObj(Integer::toString)
            .collect(joining(" "))
            .getBytes(US_ASCII));
    return String.format("%s,%08x", size, crc.getValue());
  }

  @ParameterizedTest(name = "{0} bits")
  @CsvFileSource(resources = "umts-codewords.csv", numLinesToSkip = 2, maxCharsPerColumn = 20_000)
  void codewordsMatchItpp(int infoBits, String message, String expected) {
    OuterCode code = new UmtsTurboProvider().create(Settings.of(Map.of("info_bits", infoBits)));
    byte[] codeword = new byte[code.length()];
    code.newEncoder().encode(NoisyFrames.bits(message), codeword);
    assertThat(codeword).isEqualTo(NoisyFrames.bits(expected));
  }
}
