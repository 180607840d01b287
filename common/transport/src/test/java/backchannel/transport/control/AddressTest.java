package backchannel.transport.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.coding.BadInputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @ParameterizedTest
  @CsvSource({
    "lab:5000, lab:5000",
    "lab, lab:4991",
    "5000, 127.0.0.1:5000",
    ":0, 127.0.0.1:0",
    "[::1]:7, [::1]:7"
  })
  void readsTheUsualForms(String typed, String meant) {
    assertThat(Address.parse("--listen", typed)).hasToString(meant);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "lab:", "lab:65536", "lab:http", "::1", "a b:1", "123456"})
  void refusesTheRest(String typed) {
    assertThatThrownBy(() -> Address.parse("--listen", typed))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--listen");
  }
}
