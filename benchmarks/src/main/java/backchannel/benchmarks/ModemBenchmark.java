package backchannel.benchmarks;

import backchannel.coding.modulation.Modem;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.RandomBits;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Mapping and demapping of one codeword, in millions of bits a second. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(ModemBenchmark.BITS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class ModemBenchmark {
  static final int BITS = 2400;
  private static final float SIGMA = 0.1f;

  @Param({"QPSK", "PSK8", "QAM16", "QAM256", "QAM4096"})
  public Modulation modulation = Modulation.QPSK;

  private final byte[] bits = new byte[BITS];
  private final float[] softBits = new float[BITS];
  private Modem modem = modulation.newModem();
  private float[] values = new float[0];

  @Setup
  public void fill() {
    modem = modulation.newModem();
    values = new float[BITS / modulation.bitsPerSymbol() * modulation.dimensions()];
    RandomBits.fill(1, 0, 0, bits);
    modem.map(bits, values);
    new GaussianNoise(1, 1).add(0, values, values.length, SIGMA);
  }

  @Benchmark
  public void map() {
    modem.map(bits, values);
  }

  @Benchmark
  public void demap() {
    modem.demap(values, SIGMA * SIGMA, softBits);
  }
}
