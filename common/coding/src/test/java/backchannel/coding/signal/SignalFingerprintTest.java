package backchannel.coding.signal;

import static backchannel.coding.ChildJvm.outputOf;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.modulation.Modem;
import backchannel.coding.modulation.Modulation;
import java.io.IOException;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Pins every bit that these kernels make. A change here changes users' published counts. */
class SignalFingerprintTest {
  private static final String PINNED = "be1fc362 56fc3ae083a1c76d dccf916c";

  @Test
  void isThePinnedOneAtTheWidestVectors() throws IOException {
    isTheSameAtEveryVectorWidth("-XX:MaxVectorSize=64");
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(
      strings = {"-XX:MaxVectorSize=16", "-XX:MaxVectorSize=32", "-Dbackchannel.scalar=true"})
  void isTheSameAtEveryVectorWidth(String option) throws IOException {
    assertThat(outputOf(Fingerprint.class, option)).contains(PINNED);
  }

  /** Prints a CRC of the noise and its sums, then one of the bits, symbols and soft bits. */
  static final class Fingerprint {
    private Fingerprint() {}

    public static void main(String[] args) {
      SampleKernels kernels = SampleKernels.INSTANCE;
      GaussianNoise noise = new GaussianNoise(1, 0);
      float[] values = new float[1001];
      float[] back = new float[values.length];
      byte[] bytes = new byte[Float.BYTES * values.length];
      CRC32 crc = new CRC32();
      long sums = 0;
      for (long call = 0; call < 4000; call++) {
        Arrays.fill(values, 0);
        noise.add(call * values.length, values, values.length, 0.7f);
        sums = 31 * sums + Double.doubleToLongBits(kernels.energy(values));
        sums = 31 * sums + Double.doubleToLongBits(kernels.distance(values, back));
        kernels.pack(values, 0, values.length, bytes, 0);
        kernels.unpack(bytes, 0, back, 0, back.length);
        crc.update(bytes);
      }
      System.out.printf("%08x %016x %08x%n", crc.getValue(), sums, modems(noise));
    }

    private static int modems(GaussianNoise noise) {
      int hash = 0;
      byte[] bits = new byte[1080];
      float[] softBits = new float[bits.length];
      for (Modulation modulation : Modulation.values()) {
        Modem modem = modulation.newModem();
        float[] values =
            new float[bits.length / modulation.bitsPerSymbol() * modulation.dimensions()];
        RandomBits.fill(1, 2, modulation.bitsPerSymbol(), bits);
        modem.map(bits, values);
        noise.add(0, values, values.length, 0.25f);
        modem.demap(values, 0.0625, softBits);
        hash = 31 * hash + Arrays.hashCode(softBits);
      }
      return hash;
    }
  }
}
