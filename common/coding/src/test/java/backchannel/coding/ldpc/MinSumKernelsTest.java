package backchannel.coding.ldpc;

import static backchannel.coding.ChildJvm.outputOf;
import static backchannel.coding.ldpc.DecoderOptions.AUTO;
import static backchannel.coding.ldpc.DecoderOptions.MIN_SUM;
import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.turbo.NoisyFrames;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MinSumKernelsTest {
  /** For min-sum and for auto. A change here changes users' published counts. */
  private static final String PINNED = "-402121974 -1677789741";

  @Test
  void theScalarTwinGivesThePinnedBits() {
    assertThat(fingerprints(new ScalarKernels())).isEqualTo(PINNED);
  }

  @Test
  void soDoThisProcessorsVectors() {
    assertThat(fingerprints(new VectorKernels())).isEqualTo(PINNED);
  }

  /** A processor without the width runs its widest. */
  @ParameterizedTest
  @Tag("slow")
  @ValueSource(ints = {128, 256})
  void soDoesEveryVectorWidth(int bits) throws IOException {
    assertThat(outputOf(Child.class, "-XX:MaxVectorSize=" + bits / 8)).contains(PINNED);
  }

  /** The launcher has the kernels compiled early. One operation left uncompiled would allocate. */
  @Test
  @Tag("slow")
  void kernelsThatAreCompiledEarlyAllocateNothing() throws IOException {
    assertThat(outputOf(Allocation.class)).contains("0 bytes");
  }

  /** Whichever this processor would choose, with idle lanes, idle vectors and several chunks. */
  @ParameterizedTest
  @ValueSource(ints = {1, VectorChecks.WIDE})
  void minSumGivesTheScalarBeliefsOnAnyNumberOfVectors(int vectors) {
    for (int z : new int[] {9, 33, 96, 101}) {
      LdpcCode code = Codes.fromText(Codes.randomQc(new Random(z), z), Map.of());
      CheckRule rule = rule(code, MIN_SUM);
      var circulant = new VectorCirculantLayers(code.graph().base().orElseThrow(), rule, vectors);
      var serial = new SerialLayers(code.graph().checks());
      var kernels = new ScalarKernels();

      assertThat(beliefs(kernels, circulant, code, rule, new Random(1)))
          .isEqualTo(beliefs(kernels, serial, code, rule, new Random(1)));
    }
  }

  @Test
  void eachKindOfMatrixGetsItsLayout() {
    Random random = new Random(1);

    assertThat(layers(Codes.of(WimaxMatrices.of("3/4A", 672).expand())))
        .isInstanceOf(VectorCirculantLayers.class);
    assertThat(layers(Codes.of(Codes.random(random, 300, 601, 2, 4))))
        .isInstanceOf(GatheredLayers.class);
    assertThat(layers(Codes.of(Codes.random(random, 20, 41, 8, 12))))
        .isInstanceOf(SerialLayers.class);
  }

  private static MinSumKernels.Layers layers(LdpcCode code) {
    return new VectorKernels().newLayers(code.graph(), rule(code, MIN_SUM));
  }

  private static CheckRule rule(LdpcCode code, String decoder) {
    return decoder.equals(MIN_SUM)
        ? Correction.forCode(code.graph()).apply(1)
        : new MinStar(CheckRule.limitFor(code.graph().checks()));
  }

  private static String fingerprints(MinSumKernels kernels) {
    return fingerprint(kernels, MIN_SUM) + " " + fingerprint(kernels, AUTO);
  }

  /** Covers every belief after every iteration, and then the decisions of the whole decoder. */
  private static int fingerprint(MinSumKernels kernels, String name) {
    Random random = new Random(1);
    List<LdpcCode> codes = new ArrayList<>();
    for (int i = 0; i < 19; i++) {
      codes.add(Codes.wimax(WimaxMatrices.RATES.get(i % 6), 576 + 96 * i, Map.of()));
    }
    for (int z : new int[] {3, 8, 9, 27, 33, 70}) {
      codes.add(Codes.fromText(Codes.randomQc(random, z), Map.of()));
    }
    codes.add(Codes.of(Codes.random(random, 300, 601, 0, 5)));
    int hash = 0;
    for (LdpcCode code : codes) {
      CheckRule rule = rule(code, name);
      hash =
          31 * hash + beliefs(kernels, kernels.newLayers(code.graph(), rule), code, rule, random);
      var decoder = new MinSumDecoder(code.graph(), new DecoderOptions(name, 20, true), kernels);
      byte[] decoded = new byte[code.infoBits()];
      for (int ebn0Db = -6; ebn0Db <= 6; ebn0Db += 2) {
        decoder.decode(new NoisyFrames(code, ebn0Db).next(), decoded);
        hash = 31 * hash + Arrays.hashCode(decoded);
      }
    }
    return hash;
  }

  private static int beliefs(
      MinSumKernels kernels,
      MinSumKernels.Layers layers,
      LdpcCode code,
      CheckRule rule,
      Random random) {
    float[] softBits = new float[code.graph().checks().columns()];
    short[] beliefs = new short[MinSumKernels.padded(softBits.length)];
    int hash = 0;
    for (float scale : new float[] {1 / 64f, 1 / 8f, 4, 1e5f, 1e35f}) {
      for (int i = 0; i < softBits.length; i++) {
        softBits[i] = scale * (random.nextInt(200) - 15);
      }
      hash += Long.hashCode(kernels.quantize(softBits, softBits.length, rule.limit(), beliefs));
      layers.load(beliefs);
      for (int iteration = 0; iteration < 10; iteration++) {
        layers.iterate(rule);
        layers.store(beliefs);
        short[] unpadded = Arrays.copyOf(beliefs, softBits.length);
        hash = 31 * hash + Arrays.hashCode(unpadded) + Boolean.hashCode(layers.satisfied());
      }
    }
    return hash;
  }

  static final class Allocation {
    private Allocation() {}

    public static void main(String[] args) {
      LdpcCode code = Codes.wimax("5/6", 2304, Map.of());
      var decoder = code.newDecoder();
      float[] softBits = new float[code.length()];
      Arrays.fill(softBits, 4);
      softBits[0] = -1;
      byte[] decoded = new byte[code.infoBits()];
      NrLdpcCode nr = NrCodes.nr(1000, 1200).orderedFor(2);
      var nrEncoder = nr.newEncoder();
      var nrDecoder = nr.newDecoder();
      var buffer = nr.newSoftBuffer();
      byte[] sent = new byte[nr.length()];
      var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
      long bytes = 1;
      for (int round = 0; round < 10 && bytes > 0; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int frame = 0; frame < 100; frame++) {
          decoder.decode(softBits, decoded);
          buffer.clear();
          for (int version = 0; version < NrBaseGraph.VERSIONS; version += 2) {
            nrEncoder.encode(decoded, nr.start(version), sent);
            buffer.add(softBits, nr.start(version));
            nrDecoder.decode(buffer, decoded);
          }
        }
        bytes = threads.getCurrentThreadAllocatedBytes() - before;
      }
      System.out.println(bytes + " bytes");
    }
  }

  static final class Child {
    private Child() {}

    public static void main(String[] args) {
      System.out.println(fingerprints(new VectorKernels()));
    }
  }
}
