package backchannel.coding.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

class NormalTailTest {
  @Test
  void itHasTenDigitsBetweenItsEntriesAndBeyondThem() {
    for (double x = -8; x < 36; x += 0.0137) {
      assertThat(NormalTail.q(x) / (Erf.erfc(x / Math.sqrt(2)) / 2))
          .as("at %s", x)
          .isCloseTo(1, within(1e-10));
    }
    assertThat(NormalTail.q(Double.POSITIVE_INFINITY)).isZero();
  }
}
