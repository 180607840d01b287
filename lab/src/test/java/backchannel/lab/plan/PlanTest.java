package backchannel.lab.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.catalog.Catalog;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.keys.Draft;
import backchannel.lab.Invocation;
import backchannel.lab.command.PlanCommand;
import backchannel.lab.local.InProcessLink;
import backchannel.lab.text.Progress;
import backchannel.phy.design.LinkDesign;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
  @TempDir private Path folder;

  private static Stream<CodedModulation> members(Goal goal) {
    return CodeFamily.all(Catalog.builtIn(), goal).stream().flatMap(f -> f.members().stream());
  }

  private static Stream<String> codes(Goal goal, Modulation modulation) {
    return members(goal).filter(m -> m.modulation() == modulation).map(CodedModulation::code);
  }

  private static CodedModulation pairing(String code, Modulation modulation) {
    return members(new Goal(1, 0, 0.01, 1, null, Goal.Scheme.CHANCE_LOVE))
        .filter(p -> p.code().equals(code) && p.modulation() == modulation)
        .findFirst()
        .orElseThrow();
  }

  @Test
  @Tag("slow")
  void amongTheWimaxCodesItFindsFourRoundsOf256Qam() {
    Goal goal = new Goal(1.666, 0.001, 0.01, 64, null, Goal.Scheme.CHANCE_LOVE);
    List<CodeFamily> wimax =
        CodeFamily.all(Catalog.builtIn(), goal).stream()
            .filter(family -> family.probes().get(0).code().startsWith("wimax"))
            .toList();
    try (Progress progress = new Progress()) {
      Planner.Ranking ranking = new Planner(goal, wimax, progress).search();
      Planner.Choice best = ranking.choices().get(0);
      assertThat(best.rounds().ebn0Db()).isBetween(2.2, 2.32);
      assertThat(best.scheme().modulation()).isEqualTo(Modulation.QAM256);
      assertThat(best.rounds().count()).isEqualTo(4);
      assertThat(ranking.openLoop().rounds().ebn0Db()).isCloseTo(3.38, within(0.07));
    }
  }

  @Test
  void plansShortFramesAndARunOfTheSavedFileConfirmsIt() throws IOException {
    Path file = folder.resolve("plan.yaml");
    JsonNode plan =
        Invocation.of(
                new PlanCommand(),
                "--bits-per-sample=1",
                "--sigma2=-30dB",
                "--frame-bits=64",
                "--fer=0.036",
                "--json",
                "--save",
                file.toString())
            .json();
    assertThat(plan.get("shannon_ebn0_db").asDouble()).isCloseTo(0, within(0.001));
    assertThat(plan.at("/experiment/outer/info_bits").asInt()).isEqualTo(64);
    assertThat(plan.at("/experiment/inner/rounds").asInt()).isGreaterThan(1);
    // Sionna's curve for this code has that error rate at 2.5 dB.
    assertThat(plan.get("alternatives"))
        .anySatisfy(
            other -> {
              assertThat(other.get("code").asText()).isEqualTo("nr-polar 64/128");
              assertThat(other.get("ebn0_db").asDouble()).isBetween(2.45, 2.65);
            });
    assertThat(plan.get("warnings")).isEmpty();
    assertThat(plan.get("scheme").asText()).isEqualTo("chance-love");
    assertThat(plan.at("/other_scheme/ebn0_db").asDouble())
        .isBetween(0.0, plan.get("open_loop_limit_ebn0_db").asDouble());
    assertThat(plan.get("alternatives"))
        .allMatch(
            other ->
                other.get("bits_per_sample").asDouble() >= 1
                    && other.get("ebn0_db").asDouble() >= plan.get("ebn0_db").asDouble());

    assertThat(file).content().contains("--frame-bits 64");
    LinkDesign link = LinkDesign.of(Draft.read(file).resolve(Catalog.builtIn()));
    assertThat(link.experiment())
        .isEqualTo(
            LinkDesign.of(Draft.of(plan.get("experiment")).resolve(Catalog.builtIn()))
                .experiment());
    assertThat(link.experiment().stream().realtime()).isTrue();
    assertThat(file).content().doesNotContain("schedule");
    Tally run = InProcessLink.run(link, () -> false);
    assertThat((double) run.frameErrors() / run.frames()).isBetween(0.02, 0.045);
  }

  @Test
  void aCodeOfAnyRateSpendsEverySymbolThatEachNumberOfRoundsAllows() {
    assertThat(
            codes(new Goal(5 / 3.0, 0, 0.01, 64, null, Goal.Scheme.CHANCE_LOVE), Modulation.QAM256))
        .filteredOn(code -> code.startsWith("nr-ldpc"))
        .containsExactly(
            "nr-ldpc 1920/2304", "nr-ldpc 1920/3072", "nr-ldpc 1920/4608", "nr-ldpc 1920/9216");
  }

  @Test
  void quantizedSkIsPlannedWithinTheRoundsAllowed() {
    Goal goal = new Goal(5 / 3.0, 0.001, 0.01, 24, null, Goal.Scheme.QUANTIZED_SK);
    Candidate best = QuantizedPlanner.best(goal, Catalog.builtIn()).get(0);
    assertThat(best.link().air().schedule().rounds()).isEqualTo(24);
    assertThat(best.link().budget().bitsPerSample()).isEqualTo(5 / 3.0);
    // The scalar scheme needs 1.615 dB there, and 1.580 dB with a tenth of the feedback noise.
    assertThat(best.ebn0Db()).isBetween(1.58, 1.615);
  }

  @Test
  @Tag("slow")
  void anySchemeLetsPosteriorInAndItNeedsLess() {
    List<Candidate> links =
        QuantizedPlanner.best(
            new Goal(5 / 3.0, 0.001, 0.002, 12, null, Goal.Scheme.ANY), Catalog.builtIn());

    assertThat(links).extracting(Candidate::scheme).containsExactly("quantized-sk", "posterior");
    assertThat(links.get(0).ebn0Db()).isCloseTo(2.13, within(0.005));
    assertThat(links.get(1).ebn0Db()).isBetween(1.72, 1.83);
    assertThat(192 * links.get(1).link().blockErrorRatePredicted()).isBetween(0.0005, 0.0025);
    assertThat(links.get(1).peakDb()).isGreaterThan(links.get(0).peakDb());
  }

  @Test
  void frameBitsBoundsEveryCodeButOnlyWhenItIsGiven() {
    assertThat(pairing("umts-turbo", Modulation.QPSK).outer().infoBits()).isEqualTo(5114);
    assertThat(members(new Goal(1, 0, 0.01, 4, 1200, Goal.Scheme.CHANCE_LOVE)))
        .extracting(member -> member.code().split("[ /]", -1)[0] + " " + member.outer().infoBits())
        .containsOnly(
            "convolutional 1200",
            "nr-ldpc 1200",
            "nr-polar 1012",
            "umts-turbo 1200",
            "uncoded 1200",
            "wimax-ldpc 1152");
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.1", "0.01, 0.1", "1e-5, 0.3"})
  void theThresholdOfUncodedBitsIsThatOfTheory(double fer, double toleranceDb) {
    Threshold threshold =
        new Threshold(pairing("uncoded", Modulation.QPSK).openLoop(), 0).refine(fer, 300, 1L << 26);
    double bitErrorRate = -Math.expm1(Math.log1p(-fer) / 1024);
    double expectedDb = Decibels.toDb(2 * Math.pow(Erf.erfcInv(2 * bitErrorRate), 2));
    assertThat(threshold.snrDb(fer)).isCloseTo(expectedDb, within(toleranceDb));
    assertThat(threshold.safeSnrDb(fer)).isGreaterThan(threshold.snrDb(fer));
    assertThat(threshold.reached() > fer).as("extrapolated").isEqualTo(fer < 1e-4);
  }

  @Test
  void mutualInformationMeetsTheKnownLimits() {
    // The limit of binary signalling at rate 1/2 is Eb/N0 = 0.187 dB.
    assertThat(new MutualInformation(Modulation.QPSK).snrDb(0.5)).isCloseTo(0.187, within(0.01));
    for (Modulation modulation :
        new Modulation[] {Modulation.PSK8, Modulation.QAM16, Modulation.QAM4096}) {
      double shannonDb = Decibels.toDb(Math.pow(2, modulation.bitsPerSymbol() / 2.0) - 1);
      assertThat(new MutualInformation(modulation).snrDb(0.5) - shannonDb).isBetween(0.2, 2.5);
      assertThat(new MutualInformation(modulation).perBit(55)).isCloseTo(1, within(1e-9));
    }
  }

  /** The open-loop code needs 3.38 dB, and these follow from the exact SNR of two rounds. */
  @ParameterizedTest
  @CsvSource({"0.001, 1.41", "0.1, 1.63", "1, 2.50"})
  void twoRoundsNeedWhatTheorySays(double sigma2, double ebn0Db) {
    CodedModulation.Rounds best =
        pairing("wimax-ldpc 5/6", Modulation.QPSK).best(3.38 + Decibels.toDb(5 / 3.0), 2, sigma2);
    assertThat(best.count()).isEqualTo(2);
    assertThat(best.ebn0Db()).isCloseTo(ebn0Db, within(0.01));
  }

  @Test
  void uselessFeedbackGetsNoRounds() {
    assertThat(pairing("umts-turbo", Modulation.QPSK).best(-1, 64, 1e6).count()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--bits-per-sample=12 --sigma2=0 | carry is 11.9069",
        "--bits-per-sample=0 --sigma2=0 | --bits-per-sample",
        "--bits-per-sample=1/0 --sigma2=0 | --bits-per-sample",
        "--bits-per-sample=1 --sigma2=-1 | --sigma2",
        "--bits-per-sample=1 --sigma2=0 --fer=1e-9 | --fer",
        "--bits-per-sample=1 --sigma2=0 --max-rounds=257 | --max-rounds",
        "--bits-per-sample=1 --sigma2=0 --scheme=sk | --scheme must be",
        "--bits-per-sample=1 --sigma2=0 --frame-bits=19 | --frame-bits",
        "--bits-per-sample=1 --sigma2=0 --save=no/such/plan.yaml | folder is missing"
      })
  void refusesBadInput(String arguments, String words) {
    Invocation.of(new PlanCommand(), arguments.split(" ")).assertRefused(words);
  }

  @Test
  void neverReplacesAUsersOwnFile() throws IOException {
    Path file = Files.writeString(folder.resolve("mine.yaml"), "seed: 7\n");
    Invocation.of(new PlanCommand(), "--bits-per-sample=1", "--sigma2=0", "--save=" + file)
        .assertRefused("not a saved plan");
    assertThat(file).hasContent("seed: 7\n");
  }
}
