package backchannel.lab.paper;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.Experiment;
import backchannel.experiment.result.Result;
import backchannel.lab.paper.Claim.Verdict;
import backchannel.lab.sweep.Sweep;
import backchannel.lab.sweep.SweepResult;
import backchannel.lab.sweep.SweepRunner;
import backchannel.lab.text.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperTest {
  private static final double TOLERANCE_DB = 0.07;

  @TempDir Path folder;

  /**
   * The values come from AFF3CT's open-loop curves and the inner code's exact SNR. Over the
   * tolerance the error rate changes at least twofold, and these counts fix it to about a third.
   */
  @ParameterizedTest
  @CsvSource({
    "0, 3.38, 1.41, 1.43, 1.63, 2.50",
    "1, 0.74, 0.06, 0.07, 0.13, 0.41",
    "2, 0.47, -0.17, -0.17, -0.11, 0.16"
  })
  @Tag("slow")
  void oneFrameInAHundredFailsWhereTheReferenceSays(
      int family, double open, double a, double b, double c, double d) {
    double[] expectedDb = {open, a, b, c, d};
    CurveSetup.Depth depth = new CurveSetup.Depth(50, 8000, 1500, 1);
    List<List<Experiment>> curves = new ArrayList<>();
    for (int i = 0; i < expectedDb.length; i++) {
      CurveSetup setup = CurveSetups.FAMILIES.get(family).all().get(i);
      curves.add(
          List.of(
              setup.at(expectedDb[i] - TOLERANCE_DB, depth),
              setup.at(expectedDb[i] + TOLERANCE_DB, depth)));
    }
    SweepResult result =
        SweepRunner.local(2, () -> false, new Progress())
            .run(Sweep.ofCurves(List.of("forward.ebn0_db"), curves));
    for (int i = 0; i < expectedDb.length; i++) {
      assertThat(result.curve(i).get(0).fer()).as("below %s dB", expectedDb[i]).isGreaterThan(0.01);
      assertThat(result.curve(i).get(1).fer()).as("above %s dB", expectedDb[i]).isLessThan(0.01);
    }
  }

  @Test
  void theClaimsThatFailAreTheKnownErrata() {
    assertThat(TheoryClaims.all())
        .filteredOn(claim -> claim.verdict() == Verdict.FAILS)
        .extracting(Claim::source)
        .containsExactly("IV.A", "Lemma 6", "VI.B");
  }

  @Test
  void decidesNothingOnTooFewFramesAndResumesAfterAStop() throws IOException {
    CurveSetup.Depth depth = new CurveSetup.Depth(1, 4, 2, 7);
    Findings stopped = Paper.reproduce(depth, folder, 2, () -> true);
    assertThat(stopped.status()).isEqualTo(Result.Status.INTERRUPTED);
    assertThat(Files.readString(folder.resolve("report.html")))
        .contains("stopped early")
        .doesNotContain("NaN");

    Findings findings = Paper.reproduce(depth, folder, 2, () -> false);
    assertThat(findings.status()).isEqualTo(Result.Status.COMPLETED);
    assertThat(findings.claims())
        .filteredOn(claim -> claim.source().equals("VII") || claim.source().equals("Our test"))
        .extracting(Claim::verdict)
        .containsOnly(Verdict.UNDECIDED);
    assertThat(findings.thresholds()).extracting(Findings.Threshold::ebn0Db).containsOnlyNulls();
    try (Stream<Path> plots = Files.list(folder.resolve("plots"))) {
      assertThat(plots.filter(file -> file.toString().endsWith(".svg"))).hasSize(18);
    }
  }
}
