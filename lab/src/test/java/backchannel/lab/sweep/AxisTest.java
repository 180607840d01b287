package backchannel.lab.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import backchannel.coding.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AxisTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " gives ",
      quoteCharacter = '`',
      value = {
        "a, b ,c gives a|b|c",
        "0:0.1:0.3 gives 0|0.1|0.2|0.3",
        "0:0.4:1 gives 0|0.4|0.8",
        "1 : -0.5 : −0.5 gives 1|0.5|0|-0.5",
        "2:1:2 gives 2",
        "1,2:2:6,9 gives 1|2|4|6|9",
        "576:96:768 gives 576|672|768",
        "1k:1k:2k gives 1000|2000",
        "0:500us:1ms gives 0s|0.0005s|0.001s",
        "1dB:1dB:2dB gives 1dB|2dB",
        "1%:1%:2% gives 0.01|0.02",
        "1/2,2/3A gives 1/2|2/3A",
        "[7,5],[171, 133] gives [7,5]|[171, 133]",
        "{bits: 4, headroom_db: 6},null gives {bits: 4, headroom_db: 6}|null",
        "\"a,b.alist\",bob's.alist,c gives \"a,b.alist\"|bob's.alist|c"
      })
  void readsListsAndRanges(String typed, String values) {
    assertThat(String.join("|", Axis.parse("key=" + typed).values())).isEqualTo(values);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "key | takes KEY=VALUES",
        "=1 | takes KEY=VALUES",
        "key= | empty value",
        "key=1,,2 | empty value",
        "key=1:3 | not three numbers",
        "key=0,5:0,5:2 | decimal points",
        "key=1ms:1dB:3 | one kind of unit",
        "key=1:0:2 | never gets",
        "key=2:1:1 | never gets",
        "key=1:3:0.5 | never gets",
        "key=0:3:0.5 | step longer",
        "key=0:1e-300:1e300 | 2000 points",
        "key=1:1:2000,0 | 2000 points"
      })
  void refusesWhatIsNeither(String typed, String words) {
    assertThatExceptionOfType(BadInputException.class)
        .isThrownBy(() -> Axis.parse(typed))
        .withMessageContaining(words);
  }
}
