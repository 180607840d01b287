package backchannel.emulator.channel.recording;

import static backchannel.emulator.channel.Blocks.tone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.emulator.channel.Blocks;
import backchannel.experiment.document.Json;
import backchannel.phy.slot.AirTime;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.StreamFormat;
import backchannel.transport.wire.Hop;
import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
  private static final int BLOCK = 100;
  private static final int DELAY = 37;
  private final Blocks live = new Blocks(BLOCK);
  @TempDir Path folder;

  /** Blocks 0 to 5 of a tone, out of order, with 2, 3 and 5 lost. */
  private JsonNode record() throws IOException {
    try (Recorder recorder = new Recorder(folder, 2e6, format(BLOCK), true)) {
      SlotSink tap = recorder.tap(Hop.FORWARD_OUT, DELAY, live);
      for (int block : new int[] {1, 0, 4}) {
        tap.slot(block, tone(0.01234, block * (long) BLOCK, BLOCK));
      }
      for (int block : new int[] {3, 5, 2}) {
        tap.lost(block);
      }
    }
    return Json.MAPPER.readTree(folder.resolve("forward-out.sigmf-meta").toFile());
  }

  @Test
  void samplesLieAtTheirTimeAfterTheDelay() throws IOException {
    JsonNode meta = record();
    float[] values = new float[2 * (DELAY + 6 * BLOCK)];
    byte[] bytes = Files.readAllBytes(folder.resolve("forward-out.sigmf-data"));
    assertThat(bytes).hasSize(4 * values.length);
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values);
    float[] expected = new float[values.length];
    System.arraycopy(tone(0.01234, 0, 2 * BLOCK), 0, expected, 2 * DELAY, 4 * BLOCK);
    System.arraycopy(tone(0.01234, 400, BLOCK), 0, expected, 2 * (DELAY + 400), 2 * BLOCK);
    assertThat(values).isEqualTo(expected);
    assertThat(meta.findValuesAsText("core:sample_count")).containsExactly("200", "100");
    assertThat(live.indices).containsExactly(1L, 0L, 4L, 3L, 5L, 2L);
  }

  @Test
  void theMetadataIsWhatSigmfRequires() throws IOException {
    JsonNode meta = record();
    assertThat(meta.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("global", "captures", "annotations");

    JsonNode global = meta.get("global");
    assertThat(global.path("core:version").textValue()).matches("1\\.\\d+\\.\\d+");
    assertThat(global.path("core:datatype").textValue()).isEqualTo("cf32_le");
    assertThat(global.path("core:sample_rate").numberValue()).isEqualTo(2e6);
    // A key outside the core namespace must belong to an extension that is declared.
    assertThat(global.fieldNames())
        .toIterable()
        .allMatch(key -> key.matches("(core|backchannel):[a-z]\\w*"));
    assertThat(global.get("core:extensions"))
        .containsExactly(
            Json.MAPPER
                .createObjectNode()
                .put("name", "backchannel")
                .put("version", "1.0.0")
                .put("optional", true));

    // Captures and annotations are arrays, in the order of their first samples.
    assertThat(integers(meta.get("captures"), "core:sample_start")).containsExactly(0);
    assertThat(integers(meta.get("annotations"), "core:sample_start"))
        .containsExactly(DELAY + 2 * BLOCK, DELAY + 5 * BLOCK);
    assertThat(integers(meta.get("annotations"), "core:sample_count"))
        .containsExactly(2 * BLOCK, BLOCK);
  }

  private static Stream<Number> integers(JsonNode segments, String key) {
    assertThat(segments.isArray()).isTrue();
    return segments.valueStream().map(segment -> segment.path(key).numberValue());
  }

  /** SigMF's own schema is not part of the project, so it is a case only where it is present. */
  @TestFactory
  Stream<DynamicTest> theMetadataPassesSigmfsSchema() {
    return DynamicTest.stream(
        Stream.of(Path.of("../../shared/reference/sigmf-schema.json")).filter(Files::exists),
        Path::toString,
        this::assertPasses);
  }

  private void assertPasses(Path file) throws IOException {
    JsonSchema schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
            .getSchema(Json.MAPPER.readTree(file.toFile()));
    assertThat(schema.validate(record())).isEmpty();
    assertThat(schema.validate(Json.MAPPER.createObjectNode())).isNotEmpty();
  }

  @Test
  void playbackGivesTheSameBlocksAndSaysWhenTheyEnd() throws IOException {
    record();
    Playback playback = new Playback(folder, Hop.FORWARD_OUT, BLOCK);
    Blocks again = new Blocks(BLOCK);
    for (int block = 0; block < 6; block++) {
      playback.giveNext(again);
    }
    assertThat(again.lost).containsExactly(2L, 3L, 5L);
    assertThat(again.samples()).startsWith(tone(0.01234, 0, 2 * BLOCK));
    assertThatThrownBy(() -> playback.giveNext(again)).hasMessageContaining("ends at sample 637");
  }

  @Test
  void aStalledDiskMakesAGapThatIsReportedAndNeverAWait() {
    int block = 1 << 19;
    Semaphore disk = new Semaphore(0);
    Recorder recorder =
        new Recorder(
            folder,
            1e6,
            format(block),
            false,
            writing ->
                new Thread(
                    () -> {
                      disk.acquireUninterruptibly();
                      writing.run();
                    }),
            () -> Long.MAX_VALUE);
    SlotSink tap = recorder.tap(Hop.FORWARD_OUT, 0, new Blocks(block));
    for (int index = 0; index < 10; index++) {
      tap.slot(index, new float[2 * block]);
    }
    disk.release();
    recorder.close();
    assertThat(recorder.warnings()).singleElement().asString().contains(2 * block + " samples");

    Playback playback = new Playback(folder, Hop.FORWARD_OUT, block);
    for (int index = 0; index < 8; index++) {
      playback.giveNext(new Blocks(block));
    }
    assertThatThrownBy(() -> playback.giveNext(live))
        .hasMessageContaining("gap at sample " + 8 * block);
  }

  @Test
  void aDiskThatFillsKeepsRoomForTheResultAndTheMetadata() throws IOException {
    long disk = 100_000;
    File data = folder.resolve("forward-out.sigmf-data").toFile();
    Recorder recorder =
        new Recorder(folder, 1e6, format(BLOCK), true, Thread::new, () -> disk - data.length());
    SlotSink tap = recorder.tap(Hop.FORWARD_OUT, 0, live);
    for (int index = 0; index < 200; index++) {
      tap.slot(index, new float[2 * BLOCK]);
    }
    recorder.close();

    long writtenBytes = 8 * (200 * BLOCK - recorder.gapSamples());
    assertThat(writtenBytes).isBetween(disk / 2, disk * 3 / 4);
    assertThat(recorder.warnings()).singleElement().asString().contains("nearly full");
    assertThat(folder.toFile().list()).containsOnly(data.getName(), "forward-out.sigmf-meta");
    JsonNode meta = Json.MAPPER.readTree(folder.resolve("forward-out.sigmf-meta").toFile());
    assertThat(integers(meta.get("annotations"), "core:sample_start"))
        .containsExactly((int) writtenBytes / 8);
  }

  private static StreamFormat format(int slotSamples) {
    return new StreamFormat(1, 1, slotSamples, 1, 1, 0, false, false, AirTime.FULL_DUPLEX);
  }
}
