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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodeCommandTest {
  private static final String POLAR = "--set=outer.code=nr-polar";
  private static final String TURBO = "--set=outer.code=umts-turbo";

  private static String run(String input, String... args) {
    return invoke(input, args).out();
  }

  private static String soft(String bits, String size) {
    return bits.replace("0", "+x ").replace("1", "-x ").replace("x", size);
  }

  private static Invocation invoke(String input, String... args) {
    InputStream stdin = System.in;
    System.setIn(new ByteArrayInputStream(input.getBytes(UTF_8)));
    try {
      Invocation done = Invocation.of(new CodeCommand(), args);
      assertThat(done.exitCode()).as(done.err()).isZero();
      return done;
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
  void decodeTellsOfFailedChecksOnceAndThenCountsThem() throws IOException {
    String message = "0110".repeat(16);
    String good = soft(run(message, "encode", POLAR), "3");
    String noise = soft(("1" + "0110100".repeat(19)).substring(0, 128), "3") + "\n";
    assertThat(invoke(good, "decode", POLAR).err()).isEmpty();

    Invocation done = invoke("# four\n" + good + noise.repeat(3), "decode", "--json", POLAR);
    assertThat(done.err().lines())
        .satisfiesExactly(
            first -> assertThat(first).contains("checks are not met on line 3"),
            last -> assertThat(last).contains("3 of 4 frames"));
    List<String> lines = done.out().lines().toList();
    assertThat(lines).hasSize(4);
    assertThat(lines.get(0))
        .isEqualTo(
            "{\"line\":2,\"bits\":\"" + message + "\",\"checks_met\":true,\"iterations\":null}");
    assertThat(Json.MAPPER.readTree(lines.get(3)).get("checks_met").toString()).isEqualTo("false");
  }

  @Test
  void decodeTellsOfHardBits() {
    String hard = run("0110".repeat(16), "encode", POLAR).replaceAll("(\\d)", "$1 ");
    assertThat(invoke(hard.repeat(5), "decode", POLAR).err().lines())
        .satisfiesExactly(
            first -> assertThat(first).contains("Line 1 has no negative value"),
            last -> assertThat(last).contains("5 of 5 frames look like hard bits"));
  }

  /** Of all our decoders, log-MAP depends most on the scale. */
  @ParameterizedTest
  @ValueSource(strings = {"1e-200", "0.01", "1", "127", "1e200"})
  void decodeCorrectsErrorsAtAnyScale(String size) throws IOException {
    String bits = "--set=outer.info_bits=200";
    String message = "0111".repeat(50);
    char[] received = run(message, "encode", TURBO, bits).toCharArray();
    for (int i = 0; i < 600; i += 17) {
      received[i] = received[i] == '0' ? '1' : '0';
    }
    JsonNode frame =
        invoke(
                soft(new String(received), size),
                "decode",
                "--json",
                TURBO,
                bits,
                "--set=outer.decoder=log-map")
            .json();
    assertThat(frame.get("bits").asText()).isEqualTo(message);
    assertThat(frame.get("iterations").intValue()).isBetween(1, 9);
    assertThat(frame.get("checks_met").isNull()).isTrue();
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
