package backchannel.coding.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextInputTest {
  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,false",
    "UTF-16LE,true",
    "UTF-16BE,false",
    "UTF-16BE,true",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void everyEncodingAndLineEndGivesTheSameText(String encoding, boolean mark) throws IOException {
    String text = "delay: 250 µs # “café” – 5°\n\n\tnext é\n";
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      String saved = (mark ? "\ufeff" : "") + text.replace("\n", lineEnd);
      byte[] bytes = saved.getBytes(Charset.forName(encoding));
      assertThat(read(new ByteArrayInputStream(bytes))).isEqualTo(text);
      assertThat(read(byteByByte(bytes))).isEqualTo(text);
    }
  }

  @Test
  void oddSpacesBecomePlainAndOtherCharactersStay() throws IOException {
    assertThat(read(byteByByte("a\u00a0b\u202fc\u200b\ufeff σ²📡\u001a".getBytes(UTF_8))))
        .isEqualTo("a b c σ²📡");
  }

  /**
   * In UTF-8 the first would be half a surrogate pair, and the others are cut short or too long.
   */
  @ParameterizedTest
  @ValueSource(strings = {"í»”", "à€€", "À€", "ô¿¿¿", "é»"})
  void bytesThatOnlyLookLikeUtf8AreWindows1252(String text) throws IOException {
    assertThat(read(byteByByte(text.getBytes(Charset.forName("windows-1252"))))).isEqualTo(text);
  }

  @Test
  void aReplacementCharacterInUtf8Stays() throws IOException {
    assertThat(read(byteByByte("a\ufffd".getBytes(UTF_8)))).isEqualTo("a\ufffd");
  }

  @Test
  void aLineIsGivenBeforeTheNextArrives() throws IOException {
    InputStream oneLine =
        new ByteArrayInputStream("01\r\n".getBytes(UTF_8)) {
          @Override
          public synchronized int read(byte[] into, int offset, int length) {
            assertThat(available()).as("a pipe would block here").isPositive();
            return super.read(into, offset, length);
          }
        };
    assertThat(TextInput.open(oneLine, "pipe").read(new char[100])).isEqualTo(3);
  }

  @Test
  void whatIsNotTextIsRefused() {
    assertThatThrownBy(() -> read(new ByteArrayInputStream(new byte[] {'P', 'K', 3, 4})))
        .isInstanceOf(BadInputException.class)
        .hasMessage("input is not plain text in UTF-8, UTF-16 or Windows-1252.");
  }

  @Test
  void filesAndEndlessStreamsStopAtTheLimit(@TempDir Path folder) throws IOException {
    Path large = folder.resolve("large");
    try (RandomAccessFile file = new RandomAccessFile(large.toFile(), "rw")) {
      file.setLength(TextInput.MAX_FILE_BYTES + 1L);
    }
    assertThatThrownBy(() -> TextInput.file(large)).hasMessageEndingWith("the limit of 64 MiB.");
    assertThat(read(new ByteArrayInputStream("x".repeat(1000).getBytes(UTF_8)))).hasSize(1000);
    assertThatThrownBy(() -> read(new ByteArrayInputStream("x".repeat(1001).getBytes(UTF_8))))
        .hasMessage("input is larger than the limit of 1000 bytes.");
  }

  @Test
  void aMissingFileOrAFolderIsNamed(@TempDir Path folder) {
    assertThatThrownBy(() -> TextInput.file(folder.resolve("h.alist")))
        .hasMessageEndingWith("h.alist: no such file.");
    assertThatThrownBy(() -> TextInput.file(folder)).hasMessageContaining("is a folder");
  }

  private static String read(InputStream in) throws IOException {
    return TextInput.read(in, "input", 1000);
  }

  private static InputStream byteByByte(byte[] bytes) {
    return new ByteArrayInputStream(bytes) {
      @Override
      public synchronized int read(byte[] into, int offset, int length) {
        return super.read(into, offset, 1);
      }
    };
  }
}
