package backchannel.lab.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.document.Json;
import backchannel.lab.Invocation;
import backchannel.lab.code.CodeFacts;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CodeCommandTest {
  private static String run(String input, String... args) {
    InputStream stdin = System.in;
    System.setIn(new ByteArrayInputStream(input.getBytes(UTF_8)));
    try {
      Invocation done = Invocation.of(new CodeCommand(), args);
      assertThat(done.exitCode()).as(done.err()).isZero();
      return done.out();
    } finally {
      System.setIn(stdin);
    }
  }

  @Test
  void infoGivesTheSizes() throws IOException {
    JsonNode info = Json.MAPPER.readTree(run("", "info", "--json", "--set", "outer.rate=1/2"));
    assertThat(info.get("length").intValue()).isEqualTo(2304);
    assertThat(info.get("info_bits").intValue()).isEqualTo(1152);
  }

  @Test
  void decodeUndoesEncodeThroughAnError() {
    String frames = "011".repeat(640) + "\n" + "10".repeat(960) + "\n";
    String softBits = run(frames, "encode").replace("0", "4 ").replace("1", "-4 ");
    assertThat(softBits).startsWith("4 -4 -4 ");
    assertThat(run("-" + softBits, "decode")).isEqualTo(frames);
  }

  @Test
  void listShowsEachCodeWithItsKeys() throws IOException {
    assertThat(run("", "list")).contains("wimax-ldpc", "rate: 5/6", "2/3A", "gamma: optimal");
    JsonNode first = Json.MAPPER.readTree(run("", "list", "--json")).at("/inner/0");
    assertThat(first.get("name").asText()).isEqualTo("chance-love");
    assertThat(first.at("/keys/0/default").asText()).isEqualTo("optimal");
  }

  @Test
  void positionsAreShownAsRanges() {
    assertThat(CodeFacts.text(Map.of("at", List.of(0, 1, 2, 5, 6, 9, 10, 11))))
        .isEqualTo("at  0-2, 5, 6, 9-11\n");
  }
}
