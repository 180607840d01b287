package backchannel.coding.turbo;

import static backchannel.coding.ChildJvm.outputOf;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.OuterCode;
import java.io.IOException;
import java.util.List;
import java.util.zip.CRC32;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaxLogKernelTest {
  private static long scalar;

  @BeforeAll
  static void runTheScalarTwin() {
    scalar = fingerprint(new ScalarMaxLogKernel());
  }

  @Test
  void thisProcessorsVectorsMatchTheScalarTwin() {
    assertThat(fingerprint(new VectorMaxLogKernel())).isEqualTo(scalar);
  }

  /** A processor without the width runs its widest. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(ints = {128, 256})
  void everyVectorWidthMatchesTheScalarTwin(int bits) throws IOException {
    assertThat(outputOf(Child.class, "-XX:MaxVectorSize=" + bits / 8))
        .contains(Long.toString(scalar));
  }

  /** Most of these frames fail, so one wrong cost would change many decisions. */
  private static long fingerprint(MaxLogKernel kernel) {
    CRC32 crc = new CRC32();
    for (int size : new int[] {40, 130, 333, 600, 1100, 1700, 2046, 5114}) {
      for (Algorithm algorithm : List.of(Algorithm.SCALED_MAX_LOG_MAP, Algorithm.MAX_LOG_MAP)) {
        UmtsTurbo code = new UmtsTurbo(size, algorithm, 8, false);
        OuterCode.Decoder decoder = code.newDecoder(kernel);
        NoisyFrames frames = new NoisyFrames(code, -0.5);
        byte[] decoded = new byte[size];
        for (int saturated = 0; saturated <= 6; saturated++) {
          float[] softBits = frames.next();
          // Certain bits, some of them wrong, drive the costs to their limits.
          for (int i = 0; i < softBits.length * saturated / 7; i++) {
            softBits[i] *= 1e6f;
          }
          decoder.decode(softBits, decoded);
          crc.update(decoded);
        }
      }
    }
    return crc.getValue();
  }

  static final class Child {
    private Child() {}

    public static void main(String[] args) {
      System.out.println(fingerprint(new VectorMaxLogKernel()));
    }
  }
}
