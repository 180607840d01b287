package backchannel.benchmarks;

import backchannel.coding.modulation.Modem;
import backchannel.coding.modulation.Modulation;
import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.RandomBits;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Mapping and demapping of one codeword, in millions of bits a second. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(ModemBenchmark.BITS)
public class ModemBenchmark extends KernelBenchmark {
  static final int BITS = 2400;
  private static final float SIGMA = 0.1f;

  @Param({"QPSK", "PSK8", "QAM16", "QAM256", "QAM4096"})
  public Modulation modulation = Modulation.QPSK;

  private final byte[] bits = new byte[BITS];
  private final float[] softBits = new float[BITS];
  private Modem modem;
  private float[] values;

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
