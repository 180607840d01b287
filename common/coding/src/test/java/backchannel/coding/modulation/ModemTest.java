package backchannel.coding.modulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ModemTest {
  /** The point of each label, whose bit k is the symbol's k-th bit. */
  private static float[][] points(Modulation modulation) {
    Modem modem = modulation.newModem();
    float[][] points = new float[1 << modulation.bitsPerSymbol()][modulation.dimensions()];
    byte[] bits = new byte[modulation.bitsPerSymbol()];
    for (int label = 0; label < points.length; label++) {
      for (int k = 0; k < bits.length; k++) {
        bits[k] = (byte) ((label >> k) & 1);
      }
      modem.map(bits, points[label]);
    }
    return points;
  }

  private static double squaredDistance(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += ((double) a[i] - b[i]) * ((double) a[i] - b[i]);
    }
    return sum;
  }

  private static int sign(int label, int bit) {
    return 1 - 2 * ((label >> bit) & 1);
  }

  /** The formulas of 3GPP TS 38.211 §5.1.3 to §5.1.7, for I; Q takes the next bit in each place. */
  private static double standard(Modulation modulation, int b) {
    return switch (modulation) {
      case QPSK -> sign(b, 0) / Math.sqrt(2);
      case QAM16 -> sign(b, 0) * (2 - sign(b, 2)) / Math.sqrt(10);
      case QAM64 -> sign(b, 0) * (4 - sign(b, 2) * (2 - sign(b, 4))) / Math.sqrt(42);
      case QAM256 ->
          sign(b, 0) * (8 - sign(b, 2) * (4 - sign(b, 4) * (2 - sign(b, 6)))) / Math.sqrt(170);
      default ->
          sign(b, 0)
              * (16 - sign(b, 2) * (8 - sign(b, 4) * (4 - sign(b, 6) * (2 - sign(b, 8)))))
              / Math.sqrt(682);
    };
  }

  @ParameterizedTest
  @EnumSource(names = {"QPSK", "QAM16", "QAM64", "QAM256", "QAM1024"})
  void labelsAreThoseOfTheStandard(Modulation modulation) {
    float[][] points = points(modulation);
    for (int label = 0; label < points.length; label++) {
      for (int axis = 0; axis < 2; axis++) {
        assertThat(points[label][axis] / Math.sqrt(2))
            .isCloseTo(standard(modulation, label >> axis), within(1e-6));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void hasUnitPowerAndGrayLabelsWithZeroOnThePositiveSide(Modulation modulation) {
    float[][] points = points(modulation);
    float[] origin = new float[modulation.dimensions()];
    double power = 0;
    double least = Double.MAX_VALUE;
    for (int a = 0; a < points.length; a++) {
      power += squaredDistance(points[a], origin) / points.length / origin.length;
      least = a == 0 ? least : Math.min(least, squaredDistance(points[0], points[a]));
      assertThat(points[a][0] * (float) sign(a, 0)).isPositive();
    }
    assertThat(power).isCloseTo(1, within(1e-6));
    for (int a = 0; a < points.length; a++) {
      for (int b = 0; b < a; b++) {
        if (squaredDistance(points[a], points[b]) < 1.01 * least) {
          assertThat(Integer.bitCount(a ^ b)).isEqualTo(1);
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void softBitsMatchTheSumOverEveryPoint(Modulation modulation) {
    float[][] points = points(modulation);
    Modem modem = modulation.newModem();
    Random random = new Random(1);
    int size = modulation.bitsPerSymbol();
    int symbols = 6;
    int dimensions = modulation.dimensions();
    for (double variance = 100; variance > 1e-7; variance /= 2.3) {
      float[][] heard = new float[symbols][dimensions];
      float[] values = new float[symbols * dimensions];
      for (int s = 0; s < symbols; s++) {
        float[] sent = points[random.nextInt(points.length)];
        for (int i = 0; i < dimensions; i++) {
          heard[s][i] = (float) (sent[i] + Math.sqrt(variance) * random.nextGaussian());
          values[s * dimensions + i] = heard[s][i];
        }
      }
      float[] softBits = new float[symbols * size];
      modem.demap(values, variance, softBits);
      for (int bit = 0; bit < softBits.length; bit++) {
        double exact = exactSoftBit(points, heard[bit / size], variance, bit % size);
        assertThat((double) softBits[bit])
            .as("bit %d at variance %g", bit, variance)
            .isCloseTo(exact, within(0.02 + 0.01 * Math.abs(exact)));
      }
    }
  }

  private static double exactSoftBit(float[][] points, float[] heard, double variance, int bit) {
    double[] logs = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    for (int label = 0; label < points.length; label++) {
      double metric = -squaredDistance(points[label], heard) / (2 * variance);
      int side = (label >> bit) & 1;
      logs[side] =
          Math.max(logs[side], metric) + Math.log1p(Math.exp(-Math.abs(logs[side] - metric)));
    }
    return logs[0] - logs[1];
  }

  @ParameterizedTest
  @EnumSource
  void recoversEveryLabelWithoutNoise(Modulation modulation) {
    float[][] points = points(modulation);
    Modem modem = modulation.newModem();
    float[] softBits = new float[modulation.bitsPerSymbol()];
    for (int label = 0; label < points.length; label++) {
      modem.demap(points[label], 1e-12, softBits);
      for (int k = 0; k < softBits.length; k++) {
        assertThat(softBits[k] * (float) sign(label, k)).isGreaterThan(1e8f);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void softBitsAreFiniteWhateverComesIn(Modulation modulation) {
    float[] odd = {Float.NaN, Float.POSITIVE_INFINITY, -Float.MAX_VALUE, 1e20f, Float.MIN_VALUE, 0};
    float[] values = new float[2 * odd.length * odd.length];
    for (int i = 0; i < values.length; i += 2) {
      values[i] = odd[i / 2 % odd.length];
      values[i + 1] = odd[i / 2 / odd.length];
    }
    Modem modem = modulation.newModem();
    float[] softBits =
        new float[values.length / modulation.dimensions() * modulation.bitsPerSymbol()];
    for (double variance : new double[] {0, 1e-12, 1, 1e30, 1e300}) {
      modem.demap(values, variance, softBits);
      for (float softBit : softBits) {
        assertThat(softBit).isFinite();
      }
    }
    modem.demap(values, 1, softBits);
    modem.demap(values, Double.POSITIVE_INFINITY, softBits);
    assertThat(softBits).containsOnly(0);
  }

  @Test
  void refusesArraysThatDisagree() {
    Modem modem = Modulation.QAM16.newModem();
    assertThatIllegalArgumentException().isThrownBy(() -> modem.map(new byte[6], new float[2]));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> modem.demap(new float[4], 1, new float[4]));
  }
}
