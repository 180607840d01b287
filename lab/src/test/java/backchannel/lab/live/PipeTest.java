package backchannel.lab.live;
import backchannel.phy.design.PayloadContext;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.Experiment;
import backchannel.experiment.Payload;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.Summary;
import backchannel.lab.local.InProcessRun;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.slot.Clock;
import backchannel.receiver.FileTarget;
import backchannel.receiver.PayloadSink;
import backchannel.receiver.PipeSink;
import backchannel.receiver.ReceiverEnd;
import backchannel.transmitter.FileSource;
import backchannel.transmitter.PayloadSource;
import backchannel.transmitter.PipeSource;
import backchannel.transmitter.TransmitterEnd;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
@Execution(ExecutionMode.CONCURRENT)
class PipeTest {
  /** Costs little for each byte. Some of its frames fail, and each has 1 KiB less 9 bytes. */
  private static final String FAST =
      "outer.code=uncoded outer.info_bits=8192 modulation=256qam inner.rounds=1 forward.ebn0_db=22.5";

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  @TempDir Path folder;

  private static byte[] random(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    return bytes;
  }

  private static String sha256(byte[] bytes) throws NoSuchAlgorithmException {
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }

  private static Experiment keys(String settings) {
    Experiment keys =
        Experiments.of(("stream.clock=virtual " + settings).split(" ")).forLiveTraffic();
    return settings.contains("stop.") ? keys : keys.withStop(Experiment.Stop.NEVER);
  }

  private static PipeSource source(InputStream in) {
    return new PipeSource(Channels.newChannel(in), "the input");
  }

  private static PipeSource source(byte[] content) {
    return source(new ByteArrayInputStream(content));
  }

  private static PipeSink sink(OutputStream to) {
    return new PipeSink(Channels.newChannel(to), "the output");
  }

  private static Result live(PayloadSource from, PayloadSink to, String settings) {
    try (LiveLink link =
        new LiveLink()
            .join(new TransmitterEnd(from), Clock.SYSTEM)
            .join(new ReceiverEnd(to), Clock.SYSTEM)) {
      return link.run(keys(settings), new RunObserver() {});
    }
  }

  private static Result inProcess(PayloadSource from, PayloadSink to, String settings) {
    try (from;
        to) {
      return new InProcessRun(
              LinkDesign.of(keys(settings)), new RunObserver() {}, () -> false, null)
          .carry(from, to)
          .result();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static CompletableFuture<Result> inBackground(Supplier<Result> run) {
    return CompletableFuture.supplyAsync(run, task -> new Thread(task).start());
  }

  private static void await(Callable<Boolean> condition) {
    Awaitility.await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofMinutes(1))
        .until(condition);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 231, 232, 100_000})
  void aStreamComesOutWholeThoughFramesFailAndSlotsAreLost(int size) throws Exception {
    byte[] content = random(size);

    Result result = inProcess(source(content), sink(out), "forward.ebn0_db=1.2 forward.loss=0.05");

    assertThat(out.toByteArray()).isEqualTo(content);
    assertThat(result.pipe()).isEqualTo(new Result.Pipe(size, sha256(content), "control channel"));
    assertThat(Summary.of(result)).contains(size + " bytes arrived whole", "control channel");
    assertThat(size < 1000 || result.frameErrors() > 20).isTrue();
    // The end may need a chunk of its own. Nothing else is sent.
    assertThat(result.frames() - result.frameErrors())
        .isBetween(Math.max(1, (size + 230L) / 231), size / 231 + 2L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "outer.code=uncoded outer.info_bits=83 forward.ebn0_db=4",
        "harq.transmissions=2 forward.ebn0_db=0.5 feedback.loss=0.05"
      })
  void zerosAndMarksAtTheEndOfAChunkSurvive(String settings) {
    byte[] content = random(5000);
    for (int i = 0; i < content.length; i++) {
      content[i] &= 3;
    }

    Result result = live(source(content), sink(out), settings);

    assertThat(result.error()).isNull();
    assertThat(out.toByteArray()).isEqualTo(content);
  }

  @Test
  void eachLineComesOutBeforeTheNextIsWrittenAndCostsOneFrame() throws IOException {
    Pipe typed = Pipe.open();
    CompletableFuture<Result> run =
        inBackground(
            () ->
                live(new PipeSource(typed.source(), "the input"), sink(out), "forward.ebn0_db=5"));

    try (WritableByteChannel keyboard = typed.sink()) {
      for (String line : List.of("one\n", "two\n", "three\n")) {
        keyboard.write(UTF_8.encode(line));
        await(() -> out.toString(UTF_8).endsWith(line));
      }
    }

    assertThat(run.join().status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(run.join().frames()).as("three lines and the end").isEqualTo(4);
    assertThat(out.toString(UTF_8)).isEqualTo("one\ntwo\nthree\n");
  }

  @Test
  void aReaderThatStopsHoldsTheWriterBackAndLosesNothing() {
    byte[] content = random(6_000_000);
    ByteArrayInputStream in = new ByteArrayInputStream(content);
    CompletableFuture<Boolean> resumed = new CompletableFuture<>();
    OutputStream stopped =
        new FilterOutputStream(out) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            resumed.join();
            out.write(bytes, offset, length);
          }
        };
    CompletableFuture<Result> run = inBackground(() -> live(source(in), sink(stopped), FAST));

    try {
      await(() -> in.available() < 2_000_000);
      Awaitility.await().during(Duration.ofMillis(500)).until(() -> in.available() > 1_500_000);
    } finally {
      resumed.complete(true);
    }

    assertThat(run.join().error()).isNull();
    assertThat(run.join().frameErrors()).isPositive();
    assertThat(Arrays.mismatch(out.toByteArray(), content)).isEqualTo(-1);
  }

  @Test
  void aFileGoesIntoAPipe() throws IOException {
    Path original = Files.write(folder.resolve("original"), random(9000));

    assertThat(live(new FileSource(original), sink(out), FAST).error()).isNull();

    assertThat(out.toByteArray()).isEqualTo(random(9000));
  }

  @Test
  void aPipeReplacesAFileOnlyWhenItIsWhole() throws IOException {
    Path copy = Files.writeString(folder.resolve("copy"), "precious");

    Result cut = live(source(random(9000)), new FileTarget(copy), FAST + " stop.frames=5");
    assertThat(cut.error()).contains("stop");
    assertThat(copy).hasContent("precious");

    assertThat(live(source(random(9000)), new FileTarget(copy), FAST).error()).isNull();
    assertThat(copy).hasBinaryContent(random(9000));
    assertThat(folder.toFile().list()).containsExactly("copy");
  }

  @Test
  void evenOneByteFindsThatAChannelIsHopeless() {
    Result result = live(source(random(1)), sink(out), "outer.code=uncoded forward.ebn0_db=-5");

    assertThat(result.error()).contains("too noisy");
    assertThat(result.pipe()).isEqualTo(new Result.Pipe(0, null));
    assertThat(out.size()).isZero();
  }

  @Test
  void aReadErrorIsNotTakenForTheEnd() throws IOException {
    InputStream broken = InputStream.nullInputStream();
    broken.close();

    Result result =
        live(
            source(new SequenceInputStream(new ByteArrayInputStream(random(9000)), broken)),
            sink(out),
            FAST);

    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.error()).contains("Cannot read the input");
  }

  @Test
  void aWriteErrorFailsTheRun() throws IOException {
    OutputStream broken = OutputStream.nullOutputStream();
    broken.close();

    Result result = live(source(random(1)), sink(broken), FAST);

    assertThat(result.status()).isEqualTo(Result.Status.FAILED);
    assertThat(result.error()).contains("Cannot write the output");
  }

  @Test
  void aStreamWithAnotherDigestFailsTheRun() {
    PipeSource honest = source(random(9));
    PayloadSource otherDigest =
        new PayloadSource() {
          @Override
          public Payload payload() {
            return Payload.PIPE;
          }

          @Override
          public FrameSource over(PayloadContext context) {
            FrameSource frames = honest.over(context);
            return (frame, info) -> frames.fill(frame, info);
          }
        };

    assertThat(inProcess(otherDigest, sink(out), FAST).error()).contains("SHA-256");
  }
}
