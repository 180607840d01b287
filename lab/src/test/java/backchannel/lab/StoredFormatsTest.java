package backchannel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.document.Json;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a release stored must open in every later one. The files under format-1 are such a
 * release's: never write them again. A new format gets a folder beside them, and a migration.
 */
class StoredFormatsTest {
  private static final Path FORMAT_1 = Path.of("src/test/resources/format-1");

  @TempDir Path folder;

  @BeforeEach
  void copyTheStoredFiles() throws IOException {
    try (Stream<Path> files = Files.walk(FORMAT_1)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(FORMAT_1.relativize(file)));
      }
    }
  }

  private String in(String name) {
    return folder.resolve(name).toString();
  }

  private JsonNode stored(String name) throws IOException {
    return Json.MAPPER.readTree(FORMAT_1.resolve(name).toFile());
  }

  private static JsonNode backchannel(String... args) throws IOException {
    return Invocation.of(new Main(), args).json();
  }

  private static void assertSameCounts(JsonNode actual, JsonNode expected) {
    assertThat(expected.get("bit_errors").asLong()).isPositive();
    for (String field :
        new String[] {"/frames", "/frame_errors", "/bit_errors", "/inner/snr_measured"}) {
      assertThat(actual.at(field)).as(field).isEqualTo(expected.at(field));
    }
  }

  private static void assertHasEveryField(JsonNode actual, JsonNode expected) {
    for (Map.Entry<String, JsonNode> field : expected.properties()) {
      assertThat(actual.has(field.getKey())).as(field.getKey()).isTrue();
      assertHasEveryField(actual.get(field.getKey()), field.getValue());
    }
  }

  @Test
  void aResultRepeatsItsRunAndKeepsItsFields() throws IOException {
    JsonNode again =
        backchannel("run", in("run/result.json"), "--in-process", "--json", "--out", in("again"));
    assertSameCounts(again, stored("run/result.json"));
    assertHasEveryField(again, stored("run/result.json"));
  }

  @Test
  void aRecordingReplays() throws IOException {
    assertSameCounts(backchannel("replay", in("run"), "--json"), stored("run/result.json"));
  }

  @Test
  void aSweepResumesAndItsShardsAreTodays() throws IOException {
    for (String out : new String[] {"sweep", "afresh"}) {
      JsonNode sweep =
          backchannel(
              "sweep",
              "--vary",
              "forward.ebn0_db=0,1",
              "--set",
              "outer.code=uncoded",
              "--set",
              "stop.frames=3000",
              "--json",
              "--out",
              in(out));
      for (String point : new String[] {"/points/0", "/points/1"}) {
        assertSameCounts(sweep.at(point), stored("sweep/sweep.json").at(point));
      }
    }
    assertThat(
            Json.MAPPER
                .readTree(folder.resolve("sweep/sweep.json").toFile())
                .at("/points/0/environment/start_time"))
        .as("the stored sweep went on, and was not begun again")
        .isEqualTo(stored("sweep/sweep.json").at("/points/0/environment/start_time"));
  }

  @Test
  void bothMakeAReport() throws IOException {
    backchannel("report", in("run"), in("sweep"), "--json", "--out", in("report"));
    assertThat(folder.resolve("report/report.html")).content().contains("<svg");
  }
}
