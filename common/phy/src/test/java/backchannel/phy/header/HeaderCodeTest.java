package backchannel.phy.header;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.theory.Decibels;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.HeaderLog;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HeaderCodeTest {
  private record Outcomes(int right, int wrong) {}

  private static Outcomes send(HeaderCode code, int headers, double esn0Db, int slots) {
    SplittableRandom random = new SplittableRandom(1);
    float[] symbols = new float[2 * code.symbols()];
    float[] scores = code.newScores();
    double sigma = Math.sqrt(Decibels.fromDb(-esn0Db) / 2);
    int right = 0;
    int wrong = 0;
    for (int slot = 0; slot < slots; slot++) {
      int header = random.nextInt(headers);
      code.write(slot, header, symbols);
      for (int i = 0; i < symbols.length; i++) {
        symbols[i] += (float) (sigma * random.nextGaussian());
      }
      int read = code.read(slot, symbols, scores);
      right += read == header ? 1 : 0;
      wrong += read != header && read != HeaderLog.NONE ? 1 : 0;
    }
    return new Outcomes(right, wrong);
  }

  /** Four deviations are a failure in 30,000, and the normal tail is only roughly right. */
  @ParameterizedTest
  @CsvSource({"2, 0", "400, 0", "400, -8", "4096, -3", "1000000, 0"})
  void atItsDesignSnrItIsAlmostAlwaysRead(int headers, double esn0Db) {
    Outcomes outcomes =
        send(new HeaderCode(headers, Decibels.fromDb(esn0Db)), headers, esn0Db, 3000);
    assertThat(outcomes.right).isGreaterThanOrEqualTo(3000 - 4);
    assertThat(outcomes.wrong).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-4, -10, -60})
  void belowItItFailsAndIsNotMisread(double esn0Db) {
    Outcomes outcomes = send(new HeaderCode(400, 1), 400, esn0Db, 20_000);
    assertThat(outcomes.right).isLessThan(10_000);
    assertThat(outcomes.wrong).isZero();
  }

  @Test
  void aHeaderIsGoodOnlyInItsOwnSlot() {
    HeaderCode code = new HeaderCode(400, 1);
    float[] symbols = new float[2 * code.symbols()];
    code.write(7, 123, symbols);
    assertThat(code.read(7, symbols, code.newScores())).isEqualTo(123);
    assertThat(code.read(8, symbols, code.newScores())).isEqualTo(HeaderLog.NONE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"harq.transmissions=1", "harq.transmissions=4"})
  void atZeroDbItCostsUnderThreeTenthsOfADb(String harq) {
    String[] settings = {
      "waveform.sync=pilots",
      "forward.esn0_db=0",
      "stream.schedule=adaptive",
      "stream.slot_symbols=768",
      harq
    };
    int symbols = LinkDesign.of(Experiments.of(settings)).air().waveform().slotSymbols();
    assertThat(Decibels.toDb(symbols / 1224.0)).isBetween(0.1, 0.3);
  }
}
