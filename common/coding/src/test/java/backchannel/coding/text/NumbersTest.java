package backchannel.coding.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.5 dB     | DECIBELS    | 1.5
          −3DB       | DECIBELS    | -3
          1,5 dB     | DECIBELS    | 1.5
          0,001      | NONE        | 0.001
          1.250      | NONE        | 1.25
          +.5        | NONE        | 0.5
          1,00E-02   | NONE        | 0.01
          250 µs     | SECONDS     | 0.00025
          250μs      | SECONDS     | 0.00025
          20 MS      | SECONDS     | 0.02
          2 min      | SECONDS     | 120
          0          | SECONDS     | 0
          500 kS/s   | SAMPLE_RATE | 500000
          1M         | SAMPLE_RATE | 1000000
          1.92 Msps  | SAMPLE_RATE | 1920000
          1 MHz      | SAMPLE_RATE | 1000000
          1 000 000  | SAMPLE_RATE | 1000000
          500 mHz    | HERTZ       | 0.5
          -1.5 kHz   | HERTZ       | -1500
          1 %        | PROBABILITY | 0.01
          45°        | DEGREES     | 45
          """)
  void readsWhatItSays(String typed, Unit unit, BigDecimal value) {
    assertThat(Numbers.parse(typed, unit)).isEqualByComparingTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          NaN       | NONE        | must be a plain number
          .inf      | NONE        | must be a plain number
          1e99999   | NONE        | must be a plain number
          1.5f      | NONE        | must be a plain number
          1 2       | NONE        | must be a plain number
          -20 dB    | NONE        | must be a plain number
          5         | SECONDS     | with its unit
          5 m       | SECONDS     | with its unit
          1 ms      | SAMPLE_RATE | must be a sample rate
          1,500     | SAMPLE_RATE | the comma could mark decimals or thousands
          1,000,000 | SAMPLE_RATE | the comma could mark decimals or thousands
          250.000   | SAMPLE_RATE | the point could mark decimals or thousands
          2.000     | COUNT       | the point could mark decimals or thousands
          """)
  void refusesWhatItWouldHaveToGuess(String typed, Unit unit, String reason) {
    assertThatThrownBy(() -> Numbers.parse(typed, unit))
        .isInstanceOf(NumberFormatException.class)
        .hasMessageContainingAll(reason, typed);
  }

  @ParameterizedTest
  @CsvSource({
    "010,10",
    "0x1F,31",
    "1e6,1000000",
    "10k,10000",
    "100_000,100000",
    "2304.0,2304",
    "9007199254740993,9007199254740993"
  })
  void wholeNumbersAreExact(String typed, long value) {
    assertThat(Numbers.whole(typed).longValueExact()).isEqualTo(value);
  }
}
