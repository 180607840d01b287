package backchannel.experiment.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class CsvTest {
  private static String line(Object... cells) {
    return Csv.format(List.of("h"), List.of(Arrays.asList(cells))).substring("h\n".length());
  }

  @Test
  void whatWasNotMeasuredIsEmpty() {
    assertThat(line(null, 1L, Double.NaN, -0.5, Double.POSITIVE_INFINITY)).isEqualTo(",1,,-0.5,\n");
  }

  @Test
  void quotesOnlyWhatNeedsIt() {
    assertThat(line("5/6", "a,b", "say \"σ\"", "two\nlines", "cr\rhere"))
        .isEqualTo("5/6,\"a,b\",\"say \"\"σ\"\"\",\"two\nlines\",\"cr\rhere\"\n");
  }

  @Test
  void textNeverBecomesAFormula() {
    assertThat(line("=1+1", "@x", " +A1", "-2+3", "-2.5"))
        .isEqualTo("'=1+1,'@x,' +A1,'-2+3,-2.5\n");
  }
}
