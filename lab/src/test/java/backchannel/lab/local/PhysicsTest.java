package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCode;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.experiment.Experiment;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Summary;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Schedule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Experiments that mix all the keys are refused with a reason, or obey the {@link Laws}. To try
 * other seeds, set {@code -Dphysics.seeds=FIRST-LAST} with the {@code system} profile.
 */
@Execution(ExecutionMode.CONCURRENT)
class PhysicsTest {
  private static final int QUICK_SEEDS = 36;

  /** What a run should take, and what it may: in samples, or in passes over a code bit. */
  private static final double USUAL_WORK = 1.5e5;

  private static final double MAX_WORK = 3e6;

  private static final Map<String, String> QUIET =
      Map.of("forward.esn0_db", "60", "feedback.noise_variance", "0");

  @TempDir static Path files;

  @BeforeAll
  static void writeFiles() throws IOException {
    RandomKeys.writeFiles(files);
  }

  static LongStream quickSeeds() {
    return LongStream.range(0, QUICK_SEEDS);
  }

  static LongStream moreSeeds() {
    String[] ends = System.getProperty("physics.seeds", QUICK_SEEDS + "-199").split("-", -1);
    return LongStream.rangeClosed(Long.parseLong(ends[0]), Long.parseLong(ends[1]));
  }

  @ParameterizedTest
  @MethodSource("quickSeeds")
  void aDrawnExperimentObeysTheLaws(long seed) {
    Draw draw = draw(seed);

    try {
      Result result = run(draw);
      if (result != null) {
        new Laws(draw.keys, Json.MAPPER.valueToTree(result)).check();
        assertThat(Summary.of(result)).doesNotContain("NaN", "Infinity");
        if (draw.keys.entrySet().containsAll(QUIET.entrySet()) && decodesWithoutNoise(draw.link)) {
          assertThat(result.error()).isNull();
          assertThat(result.frameErrors()).as("the frames lost on a quiet channel").isZero();
        }
      }
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(e + "\n" + draw, e);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("moreSeeds")
  void manyMoreObeyThem(long seed) {
    aDrawnExperimentObeysTheLaws(seed);
  }

  @Test
  void everyKeyIsDrawn() {
    RandomKeys keys = new RandomKeys(0, files);
    Set<String> drawn = new HashSet<>();
    IntStream.range(0, 3000).forEach(unused -> drawn.addAll(keys.next(Map.of(), "").keySet()));

    assertThat(drawn).containsAll(RandomKeys.all().toList());
  }

  /** Null if the design could not be measured, for a cause that the laws allow. */
  private static Result run(Draw draw) {
    try {
      return Links.run(draw.link.experiment());
    } catch (BadInputException e) {
      // A user's own matrix may not suit the noise that the ends then measure.
      assertThat(draw.link.experiment().inner().design().awaitsMeasurement()).isTrue();
      assertThat(e).hasMessageStartingWith("F leaves no power for the symbol");
      return null;
    } catch (RunFailedException e) {
      ObjectNode failed =
          Json.MAPPER
              .createObjectNode()
              .put("status", "failed")
              .put("error", e.getMessage())
              .put("esn0_db", draw.link.budget().esn0Db());
      new Laws(draw.keys, failed.set("experiment", Experiments.toJson(draw.link.experiment())))
          .check();
      return null;
    }
  }

  record Draw(Map<String, String> keys, LinkDesign link) {
    @Override
    public String toString() {
      return keys.entrySet().stream()
          .map(key -> "--set '" + key + "'")
          .collect(Collectors.joining(" ", "run --in-process ", ""));
    }
  }

  /**
   * The first experiment of that seed that is accepted and quick. One in four aims at each of the
   * two narrow laws.
   */
  static Draw draw(long seed) {
    RandomKeys source = new RandomKeys(seed, files);
    while (true) {
      Map<String, String> keys =
          switch ((int) (seed % 4)) {
            case 0 ->
                source.next(QUIET, Laws.IMPAIRMENTS + "|inner\\.design\\.(esn0_db|noise_variance)");
            case 1 -> source.next(Map.of("inner.scheme", "chance-love"), Laws.DESIGN_OR_DISTORTION);
            default -> source.next(Map.of(), "");
          };
      try {
        LinkDesign link = link(keys);
        long frames = (long) Math.max(20, USUAL_WORK / work(link, 1));
        if (work(link, frames) + startingWork(link) < MAX_WORK) {
          keys.merge(
              "stop.frames",
              String.valueOf(frames),
              (given, most) -> Long.parseLong(given) < frames ? given : most);
          return new Draw(keys, link(keys));
        }
      } catch (BadInputException e) {
        assertThat(e.getMessage())
            .as("the refusal of %s", keys)
            .isNotBlank()
            .doesNotContain("null", "NaN", "Infinity");
      }
    }
  }

  private static LinkDesign link(Map<String, String> keys) {
    Experiment experiment =
        Experiments.of(keys.entrySet().stream().map(Object::toString).toArray(String[]::new))
            .inProcess();
    ChannelEmulator.check(experiment, true);
    return LinkDesign.of(experiment);
  }

  private static double work(LinkDesign link, long frames) {
    Schedule schedule = link.air().schedule();
    double groups = (double) frames / link.air().layout().frames();
    double passes = Experiments.toJson(link.experiment()).at("/outer/iterations").asDouble(10) / 50;
    return schedule.transmissions()
        * (groups * schedule.groupNanos() / 1e9 * link.experiment().stream().sampleRate()
            + frames * passes * link.air().frames().outer().length());
  }

  private static double startingWork(LinkDesign link) {
    Schedule schedule = link.air().schedule();
    double soundingSlots =
        link.experiment().inner().design().awaitsMeasurement()
            ? 1000 / schedule.turns().forward().share()
            : 0;
    return (schedule.leadIn()
            + soundingSlots
            + schedule.transmissions() * (schedule.leastFrameSlots() + schedule.spacing()))
        * link.air().waveform().slotSamples();
  }

  /** The outer code alone gives its bits back, and theory expects no error of the inner one. */
  private static boolean decodesWithoutNoise(LinkDesign link) {
    OuterCode code = link.air().frames().outer();
    Random random = new Random(1);
    byte[] info = new byte[code.infoBits()];
    byte[] codeword = new byte[code.length()];
    byte[] decoded = new byte[info.length];
    float[] softBits = new float[codeword.length];
    for (int frame = 0; frame < 20; frame++) {
      for (int i = 0; i < info.length; i++) {
        info[i] = (byte) random.nextInt(2);
      }
      code.newEncoder().encode(info, codeword);
      for (int i = 0; i < codeword.length; i++) {
        softBits[i] = 20 * (1 - 2 * codeword[i]);
      }
      code.newDecoder().decode(softBits, decoded);
      if (!Arrays.equals(info, decoded)) {
        return false;
      }
    }
    if (link.snrPredicted() != null) {
      return link.snrPredicted() > 1e4;
    }
    // With pulse shaping, a code that predicts only for its design is made for 35 dB.
    Double predicted = link.blockErrorRatePredicted();
    return predicted != null
        ? predicted < 1e-9
        : link.with(
                    link.experiment()
                        .with("waveform.samples_per_symbol", 1)
                        .with("forward.esn0_db", 30.0))
                .blockErrorRatePredicted()
            < 1e-9;
  }
}
