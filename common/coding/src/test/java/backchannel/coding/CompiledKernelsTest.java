package backchannel.coding;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.ldpc.NrLdpcProvider;
import backchannel.coding.signal.FilterKernels;
import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.SampleKernels;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the compiler makes of the code that touches samples, under the launcher's commands. */
@Tag("slow")
class CompiledKernelsTest {
  /** Enough for the kernels' callers to be compiled too. */
  private static final int CALLS = 30_000;

  private static final String COMMANDS =
      ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
          .filter(argument -> argument.startsWith("-XX:CompileCommandFile="))
          .findFirst()
          .orElseThrow();

  /** The option forces a way in which, by chance, a kernel's vectors can stay on the heap. */
  private static void assertNoAllocation(String option, String... kernels) throws IOException {
    String names = "-Dkernels=" + String.join(",", kernels);

    assertThat(ChildJvm.outputOf(Allocation.class, COMMANDS, option, names))
        .containsAll(Stream.of(kernels).map(kernel -> kernel + ": 0 bytes").toList());
  }

  /** A low limit to inlining leaves a shallow caller as little depth as a deep one has. */
  @Test
  void underADeepCaller() throws IOException {
    assertNoAllocation(
        "-XX:MaxInlineLevel=8",
        "sums",
        "filters",
        "packing",
        "noise",
        "ldpc",
        "wide-min-sum",
        "min-star");
  }

  @Test
  void beforeTheVectorApiHasAProfile() throws IOException {
    assertNoAllocation(
        "-XX:CompileCommand=CompileThresholdScaling,jdk.incubator.vector.*::*,1000.0",
        "sums",
        "filters",
        "packing",
        "noise",
        "ldpc",
        "wide-min-sum",
        "min-star");
  }

  @Test
  void theDigestOfARecordingIsLeftToTheOptimisingCompiler() throws IOException {
    assertThat(ChildJvm.outputOf(Digest.class, COMMANDS, "-XX:+PrintCompilation"))
        .filteredOn(line -> line.matches(".* 4 +sun\\.security\\.provider\\..*"))
        .isNotEmpty()
        .noneMatch(line -> line.contains("SKIPPED"));
  }

  static final class Digest {
    private Digest() {}

    public static void main(String[] args) throws NoSuchAlgorithmException {
      MessageDigest digest = MessageDigest.getInstance("SHA-512");
      byte[] bytes = new byte[256];
      for (int call = 0; call < CALLS; call++) {
        digest.update(bytes);
      }
    }
  }

  static final class Allocation {
    private static final SampleKernels SAMPLES = SampleKernels.INSTANCE;

    private final float[] values = new float[256];
    private final byte[] bytes = new byte[Float.BYTES * values.length];
    private final GaussianNoise noise = new GaussianNoise(1, 2);
    private long noiseValues;

    private final byte[] bits = new byte[values.length];

    private Runnable kernel(String name) {
      return switch (name) {
        case "sums" -> this::sum;
        case "filters" -> filtering();
        case "packing" -> this::pack;
        case "noise" -> this::addNoise;
        case "ldpc" -> decoding(128, 256, "min-sum");
        case "wide-min-sum" -> decoding(2112, 2304, "min-sum");
        case "min-star" -> decoding(128, 256, "auto");
        default -> throw new IllegalArgumentException(name);
      };
    }

    private void sum() {
      var unused = SAMPLES.energy(values) + SAMPLES.distance(values, values);
    }

    private Runnable filtering() {
      float[][] signal = new float[3][128];
      float[] weights = {1, 2, 3, 4, 5, 6};
      int[] offsets = {0, 1, 2, 3, 4, 5};
      return () -> {
        FilterKernels.INSTANCE.weigh(weights, offsets, values, 0, signal[0], 0, 100);
        FilterKernels.INSTANCE.invertLine(weights, 1, signal, 0, 100);
        FilterKernels.INSTANCE.multiply(signal, signal, 0, signal, 0, 100);
        FilterKernels.INSTANCE.transform(weights, signal, 0, 0, 100);
      };
    }

    private void pack() {
      SAMPLES.pack(values, 0, values.length, bytes, 0);
      SAMPLES.unpack(bytes, 0, values, 0, values.length);
      SAMPLES.signs(bits, values);
    }

    private void addNoise() {
      noise.add(noiseValues, values, values.length, 1);
      noiseValues += values.length;
    }

    private static Runnable decoding(int infoBits, int length, String rule) {
      Settings keys = Settings.of(Map.of("info_bits", infoBits, "length", length, "decoder", rule));
      OuterCode.Decoder decoder = new NrLdpcProvider().create(keys).newDecoder();
      byte[] info = new byte[infoBits];
      float[] softBits = new float[length];
      Arrays.fill(softBits, 4);
      return () -> decoder.decode(softBits, info);
    }

    public static void main(String[] args) {
      ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      for (String name : System.getProperty("kernels").split(",", -1)) {
        Runnable kernel = new Allocation().kernel(name);
        long bytes = 0;
        for (int call = 0; call < CALLS; call++) {
          long before = thread.getCurrentThreadAllocatedBytes();
          kernel.run();
          bytes = thread.getCurrentThreadAllocatedBytes() - before;
        }
        System.out.println(name + ": " + bytes + " bytes");
      }
    }
  }
}
