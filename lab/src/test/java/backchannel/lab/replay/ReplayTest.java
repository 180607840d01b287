package backchannel.lab.replay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Outcome;
import backchannel.experiment.result.RunObserver;
import backchannel.lab.Invocation;
import backchannel.lab.command.ReplayCommand;
import backchannel.lab.local.InProcessRun;
import backchannel.phy.design.LinkDesign;
import backchannel.receiver.FileTarget;
import backchannel.receiver.PayloadSink;
import backchannel.receiver.PipeSink;
import backchannel.transmitter.FileSource;
import backchannel.transmitter.PayloadSource;
import backchannel.transmitter.PipeSource;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
  @TempDir Path folder;

  private InProcessRun recorder(String settings) {
    LinkDesign link = LinkDesign.of(Experiments.of(settings.split(" ")));
    return new InProcessRun(link, new RunObserver() {}, () -> false, folder);
  }

  private JsonNode save(Outcome outcome) throws IOException {
    Files.writeString(folder.resolve("result.json"), Json.pretty(outcome.result()));
    return Json.MAPPER.readTree(folder.resolve("result.json").toFile());
  }

  private JsonNode record(String settings) throws IOException {
    return save(recorder(settings).carry(PayloadSource.TEST_BITS, PayloadSink.TEST_BITS));
  }

  private Invocation replay() {
    return Invocation.of(new ReplayCommand(), folder.toString(), "--json");
  }

  private static void assertSameCounts(JsonNode again, JsonNode live) {
    for (String key :
        List.of(
            "/frames",
            "/frame_errors",
            "/bit_errors",
            "/frames_disturbed",
            "/disturbed_frame_errors",
            "/inner",
            "/harq",
            "/experiment",
            "/file",
            "/pipe",
            "/warnings")) {
      assertThat(again.at(key)).as(key).isEqualTo(live.at(key));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stop.frames=80 forward.ebn0_db=1 forward.delay=3.3ms",
        "stop.frame_errors=7 inner.rounds=3 forward.loss=0.03 feedback.loss=0.03",
        "stop.frames=101 outer.code=uncoded outer.info_bits=50 forward.loss=0.1",
        "stop.frames=80 forward.loss=0.05 waveform.samples_per_symbol=2",
        "stop.frames=40 inner.scheme=quantized-sk inner.bits=5 inner.rounds=6 forward.ebn0_db=1 feedback.loss=0.05",
        "stop.frames=10 inner.scheme=posterior inner.bits=5 inner.rounds=6 forward.ebn0_db=1 feedback.loss=0.05",
        "stop.frames=80 stream.schedule=adaptive forward.ebn0_db=1 forward.loss=0.1 feedback.loss=0.1 waveform.samples_per_symbol=2",
        "stop.frames=80 harq.transmissions=3 harq.ack_symbols=1 feedback.noise_variance=4 outer.length=576 forward.ebn0_db=1 feedback.loss=0.1",
        "stop.frames=60 harq.transmissions=2 outer.length=576 forward.ebn0_db=-3 inner.rounds=1 forward.loss=0.1 waveform.sync=pilots",
        "stop.frames=80 forward.loss=0.05 waveform.samples_per_symbol=2 waveform.sync=pilots"
            + " forward.clock_offset_ppm=50 forward.fading.doppler_hz=30"
      })
  void givesTheCountsOfTheLiveRun(String settings) throws IOException {
    JsonNode live = record(settings);
    assertThat(live.path("frame_errors").asLong()).isPositive();
    assertSameCounts(replay().json(), live);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "forward.loss=0.05",
        "harq.transmissions=2 harq.combining=none forward.ebn0_db=1 forward.loss=0.05"
      })
  void givesBackAFileWhoseFramesHadToBeSentAgain(String settings) throws IOException {
    byte[] content = new byte[20_000];
    new Random(1).nextBytes(content);
    JsonNode live;
    try (FileSource source = new FileSource(Files.write(folder.resolve("sent"), content));
        FileTarget target = new FileTarget(folder.resolve("copy"))) {
      live = save(recorder(settings).carry(source, target));
    }
    assertThat(live.path("frame_errors").asLong()).isPositive();
    assertSameCounts(replay().json(), live);
    Path again = folder.resolve("again");
    Invocation.of(new ReplayCommand(), folder.toString(), "--json", "--receive=" + again).json();
    assertThat(again).hasBinaryContent(content);
  }

  @Test
  void givesBackAStreamAsAFile() throws IOException {
    byte[] content = new byte[20_000];
    new Random(1).nextBytes(content);
    JsonNode live;
    try (PipeSource source =
            new PipeSource(Channels.newChannel(new ByteArrayInputStream(content)), "it");
        PipeSink sink = new PipeSink(Channels.newChannel(OutputStream.nullOutputStream()), "it")) {
      live =
          save(
              recorder("stream.schedule=adaptive forward.ebn0_db=1.1 forward.loss=0.05")
                  .carry(source, sink));
    }
    assertThat(live.path("frame_errors").asLong()).isPositive();
    Path again = folder.resolve("again");
    assertSameCounts(
        Invocation.of(new ReplayCommand(), folder.toString(), "--json", "--receive=" + again)
            .json(),
        live);
    assertThat(again).hasBinaryContent(content);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dropped", "late"})
  void leavesOutTheFramesThatTheLiveRunCountedApart(String why) throws IOException {
    ObjectNode live = (ObjectNode) record("stop.frames=20");
    int spacing = live.at("/slots/spacing").asInt();
    Files.writeString(folder.resolve("disturbances.csv"), "event,slot\r\n" + why + "," + spacing);
    live.put("frames", 19).put("frames_" + why, 1);
    Files.writeString(folder.resolve("result.json"), live.toString());
    JsonNode again = replay().json();
    assertThat(again.path("frames").asLong()).isEqualTo(19);
    assertThat(again.path("frames_" + why).asLong()).isEqualTo(1);
  }

  @Test
  void decodesTheSamplesAndSaysWhenTheyHaveChanged() throws IOException {
    record("stop.frames=20");
    try (RandomAccessFile data =
        new RandomAccessFile(folder.resolve("forward-out.sigmf-data").toFile(), "rw")) {
      data.seek(8 * 1000);
      data.write(new byte[8 * 1152]);
      JsonNode again = replay().json();
      assertThat(again.path("frame_errors").asLong()).isEqualTo(1);
      assertThat(again.path("warnings").toString()).contains("frame_errors is 1 and was 0");
      data.setLength(50_000);
      assertThat(replay().err()).contains("ends at sample 6250, before the run does");
    }
  }

  @Test
  void aRecordingWithHeadersHasItsOwnFormatAndNeedsThem() throws IOException {
    record("stop.frames=20 stream.schedule=adaptive");
    assertThat(folder.resolve("forward-out.sigmf-meta"))
        .content()
        .contains("\"backchannel:format\" : 2");
    List<String> rows = Files.readAllLines(folder.resolve("headers.csv"));
    Files.write(folder.resolve("headers.csv"), rows.subList(0, 11));
    replay().assertRefused("headers.csv is cut short: it has 5 of the run's 20 groups");
    Files.write(folder.resolve("headers.csv"), rows.subList(0, 1));
    replay().assertRefused("headers.csv is cut short: it has 0 of the run's 20 groups");
    Files.writeString(
        folder.resolve("headers.csv"), "slot,group,transmission,round,part\n0,0,0,2,0\n");
    replay().assertRefused("Line 2");
    Files.writeString(
        folder.resolve("headers.csv"), "slot,group,round,transmission,part\n0,0,0,0,0\n");
    replay().assertRefused("must begin with the line slot,group,transmission,round");
    Files.delete(folder.resolve("headers.csv"));
    replay().assertRefused("headers.csv: no such file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"headers.csv", "disturbances.csv"})
  void anInvalidByteInATableIsRefusedWithItsLine(String name) throws IOException {
    record("stop.frames=20 stream.schedule=adaptive");
    String heading = Files.readAllLines(folder.resolve(name)).get(0);
    Files.writeString(folder.resolve(name), heading + "\n1\u00a0000\n", ISO_8859_1);

    replay().assertRefused(name + ", line 2: the text is not valid Unicode; save it as UTF-8");
  }

  @Test
  void refusesAFolderWithNoRecording() {
    replay().assertRefused("make the run with --record");
  }
}
