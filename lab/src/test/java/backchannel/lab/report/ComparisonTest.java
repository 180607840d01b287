package backchannel.lab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.lab.Invocation;
import backchannel.lab.command.ReportCommand;
import backchannel.lab.command.SweepCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real sweeps of different codes on one plot. Each has 48 bits in a frame. */
class ComparisonTest {
  private static final String BLOCKS = "inner.scheme=quantized-sk inner.bits=3 inner.rounds=9";
  private static final String POLAR = "outer.code=nr-polar outer.length=144 inner.rounds=1";

  @TempDir static Path sweeps;
  @TempDir Path out;

  @BeforeAll
  static void sweep() {
    sweep("blocks", "forward.esn0_db=-3,-2,3", BLOCKS);
    sweep("qpsk", "forward.esn0_db=-1", POLAR);
    sweep("bpsk", "forward.ebn0_db=1,2", POLAR + " modulation=bpsk");
    sweep("noise", "feedback.noise_variance=0.012589254,0.31622776,0.31622999", "inner.rounds=2");
  }

  private static void sweep(String name, String vary, String settings) {
    Stream<String> keys =
        Stream.of(("outer.code=uncoded outer.info_bits=48 stop.frames=200 " + settings).split(" "));
    String[] words =
        Stream.concat(
                Stream.of("--out=" + sweeps.resolve(name), "--vary=" + vary),
                keys.map(key -> "--set=" + key))
            .toArray(String[]::new);
    assertThat(Invocation.of(new SweepCommand(), words).exitCode()).isZero();
  }

  private Invocation report(String folders, String options) {
    List<String> words = new ArrayList<>(List.of(("--json " + options).split(" ")));
    words.add("--out=" + out);
    Stream.of(folders.split(" ")).forEach(name -> words.add(sweeps.resolve(name).toString()));
    return Invocation.of(new ReportCommand(), words.toArray(String[]::new));
  }

  private String read(String file) throws IOException {
    return Files.readString(out.resolve("plots").resolve(file));
  }

  /** The x and y of each row of a series. */
  private List<double[]> rows(String plot, String series) throws IOException {
    String start = (series.contains(",") ? '"' + series + '"' : series) + ",";
    return read(plot + ".csv")
        .lines()
        .filter(row -> row.startsWith(start))
        .map(row -> row.substring(start.length()).split(",", -1))
        .map(cells -> new double[] {number(cells[0]), number(cells[1])})
        .toList();
  }

  private static double number(String cell) {
    return cell.isEmpty() ? Double.NaN : Double.parseDouble(cell);
  }

  @Test
  void aSweepOfOnePointJoinsTheOthersOnTheKeyThatItVaried() throws IOException {
    report("qpsk blocks", "").json();
    assertThat(read("fer.csv")).startsWith("series,esn0_db,").contains("qpsk: ", "blocks: ");
    assertThat(out.resolve("plots/fer-2.svg")).doesNotExist();
  }

  @Test
  void aComparisonStatesPeaksAndTermsAndBpsksAdvantage() throws IOException {
    report("blocks bpsk", "--x esn0_db").json();
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("The peaks of quantized-sk are 13.8 dB", "does more than echo", "3 dB more SNR");
  }

  @Test
  void sweepsOfEitherSnrShareAPlot() throws IOException {
    report("blocks bpsk", "").json();
    assertThat(read("fer.csv")).startsWith("series,ebn0_db,").contains("bpsk: ", "blocks: ");
  }

  @Test
  void alongRhoBpskAndQpskHaveOneRateAndOneLimit() throws IOException {
    report("qpsk bpsk", "--x rho_db --label Q --label B").json();
    assertThat(rows("fer", "Q").get(0)[0]).isEqualTo(-1);
    assertThat(rows("fer", "B").get(0)[0]).isCloseTo(1 + 10 * Math.log10(2 / 3.0), within(1e-9));
    assertThat(rows("fer", "Shannon, 0.3333 bits/real value").get(0)[0])
        .isCloseTo(10 * Math.log10(Math.pow(2, 2 / 3.0) - 1), within(1e-9));
    assertThat(read("fer.svg")).containsOnlyOnce("Shannon").containsOnlyOnce("Open-loop limit");

    // The formula of Polyanskiy, Poor and Verdú, at 0.01.
    String limit = "Open-loop limit (normal approximation), 48 bits at 0.3333 bits/real value";
    double rho = Math.pow(10, rows("fer", limit).get(7)[0] / 10);
    double dispersion = rho * (rho + 2) / (2 * (rho + 1) * (rho + 1));
    double nats = 72 * Math.log1p(rho) - Math.sqrt(144 * dispersion) * 2.32635 + Math.log(144) / 2;
    assertThat(nats / Math.log(2)).isCloseTo(48, within(1e-3));
  }

  @Test
  void blocksAndFramesAreToldApart() throws IOException {
    report("blocks qpsk", "--label SK --label polar").json();
    double[] block = rows("bler", "SK (blocks of 3 bits), predicted").get(0);
    assertThat(rows("bler", "SK (blocks of 3 bits)").get(0)[1])
        .isCloseTo(block[1], within(4 * Math.sqrt(block[1] / 3200)));
    assertThat(rows("fer", "SK, predicted").get(0)[1])
        .isCloseTo(1 - Math.pow(1 - block[1], 16), within(1e-12));
    assertThat(rows("bler", "polar (frames of 48 bits)").get(0))
        .isEqualTo(rows("fer", "polar").get(0));
    assertThat(read("bler.svg")).contains("48 bits at 0.6667").doesNotContain(" 3 bits at");
  }

  @Test
  void onlyPredictionsAreDashedAndAPointWithNoErrorsIsALimit() throws IOException {
    report("blocks qpsk", "").json();
    List<String> dashed =
        read("fer.svg")
            .lines()
            .filter(line -> line.matches("<path.*linejoin.*1\\.6\" stroke-dasharray=\"\\d.*"))
            .toList();
    assertThat(dashed).singleElement().asString().contains("class=\"predicted\"");
    assertThat(read("fer.svg")).containsOnlyOnce("upper-limit").contains("a prediction");
  }

  @Test
  void legendsAreRoundedAsFarAsStillTellsThemApart() throws IOException {
    report("noise", "--x ebn0-db").json();
    assertThat(read("fer.csv")).contains("σ² = 0.0125893,", "σ² = 0.316228,", "σ² = 0.31623,");
  }

  @Test
  void theWordsAndTheRangesAreTheUsers() throws IOException {
    report("blocks", "--title T --x-label X --y-label Y --x-range -2:7 --y-range 1e-7:").json();
    assertThat(read("bler.svg"))
        .contains(">T<", ">X<", ">Y<", ">−2<", ">7<", ">−7</tspan>")
        .doesNotContain(">−3</text>", ">−8</tspan>", "Shannon");
  }

  @ParameterizedTest
  @CsvSource({
    "--x inner.bits, noise has no number for 'inner.bits'",
    "--label A, 'one --label for each folder, in their order: 2, not 1'",
    "--x-range 0:1, need one chosen with --x",
    "--x-range 2:1, MIN below MAX",
    "--y-range 0.1, takes MIN:MAX",
    "--y-range 0:1, logarithmic axis"
  })
  void anOptionThatCannotBeFollowedIsRefused(String options, String words) {
    report("blocks noise", options).assertRefused(words);
    assertThat(out).isEmptyDirectory();
  }
}
