package backchannel.lab.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.catalog.Catalog;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.theory.Decibels;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.keys.Draft;
import backchannel.experiment.keys.Experiments;
import backchannel.lab.Invocation;
import backchannel.lab.command.PlanCommand;
import backchannel.lab.local.InProcessLink;
import backchannel.phy.design.LinkDesign;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
  @TempDir private Path folder;

  private static CodedModulation pairing(String code, Modulation modulation) {
    return CodedModulation.all(Catalog.builtIn()).stream()
        .filter(p -> p.code().equals(code) && p.modulation() == modulation)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void findsFourRoundsOf256QamAndARunOfTheSavedFileConfirmsIt() throws IOException {
    Path file = folder.resolve("plan.yaml");
    JsonNode plan =
        Invocation.of(
                new PlanCommand(),
                "--bits-per-sample=1.666",
                "--sigma2=-30dB",
                "--json",
                "--save",
                file.toString())
            .json();
    assertThat(plan.get("ebn0_db").asDouble()).isBetween(2.2, 2.32);
    assertThat(plan.get("shannon_ebn0_db").asDouble()).isCloseTo(1.156, within(0.001));
    assertThat(plan.at("/experiment/modulation").asText()).isEqualTo("256qam");
    assertThat(plan.at("/experiment/inner/rounds").asInt()).isEqualTo(4);
    assertThat(plan.at("/open_loop/ebn0_db").asDouble()).isCloseTo(3.38, within(0.07));
    assertThat(plan.get("warnings")).isEmpty();
    assertThat(plan.get("alternatives"))
        .isNotEmpty()
        .allMatch(
            other ->
                other.get("bits_per_sample").asDouble() >= 1.666
                    && other.get("ebn0_db").asDouble() >= plan.get("ebn0_db").asDouble());

    LinkDesign link = LinkDesign.of(Draft.read(file).resolve(Catalog.builtIn()));
    assertThat(Experiments.toJson(link.experiment())).isEqualTo(plan.get("experiment"));
    Tally run = InProcessLink.run(link, () -> false);
    assertThat((double) run.frameErrors() / run.frames()).isBetween(0.002, 0.01);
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
        "--bits-per-sample=1 --sigma2=0 --max-rounds=65 | --max-rounds",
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
