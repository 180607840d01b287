package backchannel.transport.control;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TokenTest {
  @Test
  void aSecretIsReadExactlyOrRefused(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("token"), "sésame\r\n", UTF_16);
    assertThat(Token.read(file).secret()).isEqualTo("sésame");

    Files.writeString(file, Normalizer.normalize("sésame", Normalizer.Form.NFD));
    assertThat(Token.read(file).secret()).isEqualTo("sésame");

    Files.writeString(file, "sésame\r\n", ISO_8859_1);
    assertThatThrownBy(() -> Token.read(file))
        .hasMessage(file + ", line 1: the text is not valid Unicode; save it as UTF-8.");
  }
}
