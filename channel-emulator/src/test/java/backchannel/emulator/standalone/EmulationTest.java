package backchannel.emulator.standalone;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.BadInputException;
import backchannel.emulator.channel.recording.SigmfFile;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.result.Result;
import backchannel.transport.process.StandardStreams;
import backchannel.transport.wire.FreePorts;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;

@Timeout(120)
class EmulationTest implements StandardStreams, Emulation.Display {
  private static final int SAMPLES = 20_000;

  /** A tone of power 0.01. */
  private static final byte[] TONE = tone();

  @TempDir private Path folder;
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final ByteArrayOutputStream written = new ByteArrayOutputStream();
  private ReadableByteChannel input = Channels.newChannel(new ByteArrayInputStream(TONE));
  private WritableByteChannel output = Channels.newChannel(written);
  private BooleanSupplier stop = () -> false;
  private boolean overwrite;
  private boolean realtime;
  private long burstSamples = Long.MAX_VALUE;
  private volatile String shown = "";

  private static byte[] tone() {
    ByteBuffer bytes = ByteBuffer.allocate(8 * SAMPLES).order(LITTLE_ENDIAN);
    for (int i = 0; i < SAMPLES; i++) {
      bytes.putFloat((float) (0.1 * Math.cos(i))).putFloat((float) (0.1 * Math.sin(i)));
    }
    return bytes.array();
  }

  @Override
  public ReadableByteChannel input() {
    return input;
  }

  @Override
  public WritableByteChannel output() {
    return output;
  }

  @Override
  public void log(String line) {
    log.add(line);
  }

  @Override
  public void show(double fraction, String line) {
    shown = line;
  }

  @BeforeEach
  void writeInputs() throws IOException {
    Files.write(folder.resolve("in.cf32"), TONE);
    recording("in", TONE, "\"cf32_le\", \"core:sample_rate\": 123.456", "");
  }

  private void recording(String name, byte[] data, String global, String annotation)
      throws IOException {
    Files.write(folder.resolve(name + SigmfFile.DATA), data);
    Files.writeString(
        folder.resolve(name + SigmfFile.META),
        """
        {"global": {"core:datatype": %s}, "annotations": [%s],
         "captures": [{"core:sample_start": 0, "core:frequency": 915e6}]}"""
            .formatted(global, annotation));
  }

  /** The places are --from, --to and any second pair. In both, @ stands for the folder. */
  private Emulation.Outcome run(String places, String keys) throws IOException {
    Draft draft = Draft.empty();
    for (String key : keys.isEmpty() ? new String[0] : keys.split(" ", -1)) {
      draft = draft.set(key.replace("@", folder + "/"));
    }
    String[] words = places.replace("@", folder + "/").split(" ", -1);
    List<Route> routes = new ArrayList<>();
    for (int i = 0; i < words.length; i += 2) {
      String prefix = i == 0 ? "--" : "--feedback-";
      routes.add(
          new Route(
              i == 0 ? LinkDirection.FORWARD : LinkDirection.FEEDBACK,
              Place.parse(prefix + "from", words[i], false),
              Place.parse(prefix + "to", words[i + 1], true)));
    }
    Emulation.Options options =
        new Emulation.Options(realtime, overwrite, burstSamples, folder.resolve("keys.cf32"));
    return new Emulation(draft, routes, options, this).run(this, stop);
  }

  private EmulationResult completes(String places, String keys) throws IOException {
    EmulationResult result = run(places, keys).result();
    assertThat(result.status()).as(result.error()).isEqualTo(Result.Status.COMPLETED);
    return result;
  }

  private byte[] read(String name) throws IOException {
    return Files.readAllBytes(folder.resolve(name));
  }

  private List<String> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  private double noiseDb(String name) throws IOException {
    ByteBuffer sent = ByteBuffer.wrap(TONE).order(LITTLE_ENDIAN);
    ByteBuffer heard = ByteBuffer.wrap(read(name)).order(LITTLE_ENDIAN);
    double energy = 0;
    while (sent.hasRemaining()) {
      energy += Math.pow(heard.getFloat() - sent.getFloat(), 2);
    }
    return 10 * Math.log10(energy / SAMPLES);
  }

  @Test
  void withNoKeysTheSamplesAreUntouchedAndTheRecordingKeepsItsRateAndCarrier() throws IOException {
    EmulationResult result = completes("@in @out.sigmf-meta", "");

    assertThat(read("out.sigmf-data")).isEqualTo(TONE);
    JsonNode meta = Json.MAPPER.readTree(read("out.sigmf-meta"));
    assertThat(meta.at("/global/core:sha512").asText()).isEqualTo(DigestUtils.sha512Hex(TONE));
    assertThat(meta.at("/global/core:sample_rate").asDouble()).isEqualTo(123.456);
    assertThat(meta.at("/captures/0/core:frequency").asDouble()).isEqualTo(915e6);
    assertThat(result.warnings()).isEmpty();
    assertThat(result.summary()).contains("20,000 in and 20,000 out", "-20.00 dB", "no noise");
  }

  @ParameterizedTest
  @CsvSource({
    "feedback.esn0_db=20, -20",
    "feedback.snr_db=20 feedback.level_db=-20, -40",
    "feedback.noise_variance=0.1 feedback.level_db=-20, -40",
    "feedback.noise_variance=0.5 feedback.esn0_db=null feedback.loss=0 feedback.medium=model, -13"
  })
  void eachDirectionHasTheNoiseOfItsKeysAndReportsTheSnrThatThisGave(String keys, double noiseDb)
      throws IOException {
    EmulationResult result =
        completes("@in.cf32 @a.cf32 - @b.cfile", "forward.esn0_db=10 forward.level_db=-20 " + keys);

    // Four standard deviations of the mean of 20,000 exponential values are 0.12 dB.
    assertThat(noiseDb("a.cf32")).isCloseTo(-30, within(0.13));
    assertThat(noiseDb("b.cfile")).isCloseTo(noiseDb, within(0.14));
    assertThat(result.forward().snrDb()).isCloseTo(10, within(1e-3));
    assertThat(result.feedback().snrDb()).isCloseTo(-20 - noiseDb, within(0.02));
    assertThat(result.warnings())
        .hasSize(keys.contains("level_db") ? 0 : 1)
        .allMatch(text -> text.contains("20.0 dB below") && text.contains("level_db=-20.00"));
  }

  @Test
  void aDelayShiftsTheSamplesAndKeepsTheirNumber() throws IOException {
    EmulationResult result = completes("- -", "forward.delay=3us");

    byte[] shifted = ByteBuffer.allocate(24 + TONE.length).position(24).put(TONE).array();
    assertThat(written.toByteArray()).isEqualTo(Arrays.copyOf(shifted, TONE.length));
    assertThat(result.forward().delaySamples()).isEqualTo(3);
    assertThat(result.warnings()).singleElement().asString().contains("set stream.sample_rate");
  }

  /** The last burst is too short for the clock's interpolator to give anything. */
  @Test
  void burstsKeepTheirSnrAndSayWhatADelayCostsThem() throws IOException {
    burstSamples = 1999;
    String keys =
        "forward.level_db=-20 forward.esn0_db=10 forward.clock_offset_ppm=10 forward.delay=2us";

    EmulationResult result = completes("- -", keys);

    assertThat(result.forward().snrDb()).isCloseTo(10, within(0.02));
    assertThat(result.warnings()).anyMatch(text -> text.contains("delays each burst by 2 samples"));
  }

  @Test
  void aPipeThatIsCutAnywhereGivesWhatAFileDoesEvenInRealTime() throws IOException {
    String keys = "forward.esn0_db=3 forward.profile=eva forward.clock_offset_ppm=500";
    completes("@in.cf32 @out.cf32", keys);
    Random sizes = new Random(1);
    input =
        Channels.newChannel(
            new ByteArrayInputStream(TONE) {
              @Override
              public synchronized int read(byte[] to, int at, int length) {
                return super.read(to, at, Math.min(length, 1 + sizes.nextInt(300)));
              }

              @Override
              public synchronized int available() {
                return 0;
              }
            });
    realtime = true;
    long start = System.nanoTime();
    completes("- -", keys);

    assertThat(System.nanoTime() - start).isGreaterThan(19_000_000);
    assertThat(written.toByteArray()).isEqualTo(read("out.cf32"));
  }

  @ParameterizedTest
  @CsvSource({"a.cs16, 0.25, -1", "a.cs8, 0, 0.25", "a.cu8, -0.99609375, -0.74609375"})
  void integersAreScaledToAFullScaleOfOne(String name, float i, float q) throws IOException {
    Files.write(folder.resolve(name), new byte[] {0, 0x20, 0, (byte) 0x80});
    completes("@" + name + " -", "");

    ByteBuffer heard = ByteBuffer.wrap(written.toByteArray()).order(LITTLE_ENDIAN);
    assertThat(new float[] {heard.getFloat(), heard.getFloat()}).containsExactly(i, q);
  }

  @Test
  void theLinksKeysRefuseNothingAndAreNamedAsUnused() throws IOException {
    String keys =
        "forward.profile=epa waveform.sync=none outer.code=mine stream.clock=radio feedback.loss=1";
    assertThat(completes("@in -", keys).warnings())
        .containsExactly("These keys are not used: waveform, outer, stream.clock, feedback.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @in -               | forward.ebn0_db=2            | as forward.esn0_db
          @in -               | forward.loss=0.1             | acts on slots
          @in -               | forward.jitter=1ms           | acts on slots
          @in.cf32 -          | forward.delay=9s             | may be up to 8000000 samples
          @in -               | forward.medium=zmq           | must be model
          @in -               | forward.esno_db=2            | did you mean
          @in -               | foward.esn0_db=2             | did you mean
          @in -               | stream.sample_rte=2          | did you mean
          @in -               | forward.level_db=500         | from -120 to 120
          @in -               | stream.sample_rate=1e6       | has 123.456 samples a second
          @in - @fast @b.cf32 | seed=1                       | the forward recording has 123.456
          @in - - @b.cf32     | feedback.noise_variance=1    | there is none
          @in - - @b.cf32     | feedback={"snr_db":1,"esn0_db":1} | give only one
          @cut.cf32 -         | seed=1 | ends in the middle of sample 1, after 3 of its 8 bytes
          @short -            | seed=1 | it has 20000 samples, and its metadata describes 20001
          @summed -           | seed=1 | cut short or changed
          @empty.cf32 -       | seed=1 | has no samples
          @slow -             | seed=1 | core:sample_rate that is no number from 1
          @in @out.cs16       | seed=1 | end its name in .sigmf-meta
          @in @out.sigmf      | seed=1 | end its name in .sigmf-meta
          @in @none/out.cf32  | seed=1 | no such file or folder
          @in @a.cf32 - @none/b.cf32  | seed=1 | no such file or folder
          @in @a.cf32 - @./a.cf32     | seed=1 | which is written for --to
          - @a.cf32 - @b.cf32         | seed=1 | are the same place
          @in - @in -                 | seed=1 | are the same place
          pull:tcp://localhost:9 push:tcp://127.0.0.1:9 | seed=1 | would only go round
          tcp://127.0.0.1:9 -         | seed=1 | req:tcp://HOST:PORT for one that is REP
          - pull:tcp://127.0.0.1:9    | seed=1 | push:tcp://HOST:PORT for a peer that is PULL
          req:ipc:///a -              | seed=1 | as req:tcp://HOST:PORT, not
          req:tcp://*:9 -             | seed=1 | its peer's host
          @in @in.sigmf-data          | seed=1 | which is read for --from
          @in.cf32 @soft.cf32         | seed=1 | which is read for --from
          @in.cf32 @hard.cf32         | seed=1 | which is read for --from
          @named @in.cf32             | seed=1 | which is read for --from
          - @in.cf32 @in.cf32 -       | seed=1 | which is read for --feedback-from
          - @keys.cf32                | seed=1 | which is the experiment
          - @in.cf32 | forward.interference.recording=@named | is read for forward.interference
          """)
  void badInputIsRefusedAndNoFileChanges(String places, String keys, String words)
      throws IOException {
    overwrite = true;
    Files.write(folder.resolve("cut.cf32"), new byte[11]);
    Files.write(folder.resolve("empty.cf32"), new byte[0]);
    Files.write(folder.resolve("keys.cf32"), new byte[1]);
    Files.createSymbolicLink(folder.resolve("soft.cf32"), folder.resolve("in.cf32"));
    Files.createLink(folder.resolve("hard.cf32"), folder.resolve("in.cf32"));
    String floats = "\"cf32_le\", ";
    recording("named", TONE, floats + "\"core:dataset\": \"in.cf32\"", "");
    recording("fast", TONE, floats + "\"core:sample_rate\": 2e6", "");
    recording("slow", TONE, floats + "\"core:sample_rate\": \"fast\"", "");
    recording("summed", TONE, floats + "\"core:sha512\": \"00\"", "");
    recording(
        "short", TONE, "\"cf32_le\"", "{\"core:sample_start\": 1, \"core:sample_count\": 20000}");
    List<String> before = files();

    assertThatThrownBy(() -> run(places, keys))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(words);
    assertThat(files()).isEqualTo(before);
    assertThat(read("in.cf32")).isEqualTo(TONE);
  }

  @Test
  void anOutputThatExistsIsReplacedOnlyOnRequestAndNeverByAFailure() throws IOException {
    Files.write(folder.resolve("old.cf32"), new byte[] {1});
    byte[] bad = TONE.clone();
    ByteBuffer.wrap(bad).order(LITTLE_ENDIAN).putFloat(8 * 9000 + 4, Float.NaN);
    Files.write(folder.resolve("bad.cf32"), bad);
    List<String> before = files();

    assertThatThrownBy(() -> run("@in @old.cf32", "")).hasMessageContaining("--overwrite");
    overwrite = true;
    assertThat(run("@bad.cf32 @old.cf32", "").failure())
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("Sample 9000 of", "NaN, which is not a finite number");
    assertThat(files()).isEqualTo(before);
    assertThat(read("old.cf32")).containsExactly(1);
    completes("@in @old.cf32", "");
    assertThat(read("old.cf32")).isEqualTo(TONE);
  }

  @Test
  void whatAPipeGaveBeforeItWasCutIsKeptUnderAnotherName() throws IOException {
    input = Channels.newChannel(new ByteArrayInputStream(TONE, 0, 805));

    assertThat(run("- @out.sigmf-meta", "").failure())
        .hasMessageContaining("middle of sample 100, after 5 of its 8 bytes");
    List<String> kept = files().stream().filter(name -> name.startsWith("out")).toList();
    assertThat(kept).hasSize(2).allMatch(name -> name.contains("partial"));
    assertThat(new SigmfFile(folder.resolve(kept.get(1))).samples()).isEqualTo(100);
    assertThat(log).anyMatch(line -> line.contains(kept.get(1)));
  }

  @Test
  void aStopLeavesAWholeRecordingThoughTheOtherDirectionsReaderTakesNothing() throws IOException {
    Pipe from = Pipe.open();
    Pipe to = Pipe.open();
    try (var feeder = from.sink();
        var unused = to.source()) {
      feeder.write(ByteBuffer.wrap(TONE, 0, 803));
      input = from.source();
      output = to.sink();
      // Progress shows what has been read, which may not have been written yet.
      stop =
          () ->
              shown.startsWith("100 samples")
                  && Stream.of(folder.toFile().listFiles()).anyMatch(file -> file.length() == 800);

      assertThat(run("- @out.sigmf-meta @in -", "").result().status())
          .isEqualTo(Result.Status.INTERRUPTED);
    }
    assertThat(new SigmfFile(folder.resolve("out")).samples()).isEqualTo(100);
    assertThat(read("out.sigmf-data")).isEqualTo(Arrays.copyOf(TONE, 800));
  }

  @Test
  void aPipeThatItsReaderClosesIsNamed() throws IOException {
    Pipe to = Pipe.open();
    to.source().close();
    output = to.sink();

    assertThat(run("@in -", "").failure()).hasMessageContaining("reader of --to - closed it");
  }

  @Test
  void srsransProtocolKeepsTheCountThroughBadSamplesWhileTheOtherDirectionHasNoPeers()
      throws IOException {
    String[] at = Stream.generate(FreePorts::endpoint).limit(4).toArray(String[]::new);
    byte[] sent = TONE.clone();
    ByteBuffer.wrap(sent).order(LITTLE_ENDIAN).putFloat(4, Float.NEGATIVE_INFINITY);
    CompletableFuture<byte[]> heard =
        CompletableFuture.supplyAsync(
            () -> {
              try (ZContext context = new ZContext()) {
                ZMQ.Socket enb = context.createSocket(SocketType.REP);
                ZMQ.Socket ue = context.createSocket(SocketType.REQ);
                ue.setHandshakeIvl(1000);
                enb.bind(at[0]);
                ue.connect(at[1]);
                assertThat(enb.recv()).hasSize(1);
                enb.send(sent);
                ByteBuffer all = ByteBuffer.allocate(sent.length);
                while (all.hasRemaining()) {
                  ue.send(new byte[1]);
                  all.put(ue.recv());
                }
                return all.array();
              }
            },
            task -> new Thread(task).start());
    stop = heard::isDone;

    EmulationResult result =
        completes("req:%s rep:%s req:%s rep:%s".formatted(at[0], at[1], at[2], at[3]), "");

    assertThat(heard.join()).isEqualTo(ByteBuffer.wrap(TONE.clone()).putLong(0, 0).array());
    assertThat(result.forward().badSamples()).isEqualTo(1);
    assertThat(result.warnings()).singleElement().asString().contains("Sample 0", "-Infinity");
  }

  @Test
  void aWrongSocketTypeEndsItWithThePlaceThatWouldDo() throws IOException {
    String endpoint = FreePorts.endpoint();
    try (ZContext context = new ZContext()) {
      context.createSocket(SocketType.REP).bind(endpoint);

      assertThat(run("pull:" + endpoint + " @out.cf32", "").failure())
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("is a ZeroMQ REP socket", "write req:" + endpoint);
    }
    assertThat(files()).noneMatch(name -> name.startsWith("out"));
  }
}
