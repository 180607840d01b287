package backchannel.benchmarks;

import backchannel.coding.signal.GaussianNoise;
import backchannel.coding.signal.RandomBits;
import backchannel.coding.signal.SampleKernels;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;

/** The sample kernels on one slot of the default experiment, in millions of values a second. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(SignalBenchmark.VALUES)
public class SignalBenchmark extends KernelBenchmark {
  static final int VALUES = 2304;

  private final GaussianNoise noise = new GaussianNoise(1, 0);
  private final float[] values = new float[VALUES];
  private final float[] others = new float[VALUES];
  private final byte[] bytes = new byte[Float.BYTES * VALUES];
  private final byte[] bits = new byte[VALUES];
  private final byte[] otherBits = new byte[VALUES];
  private long position;

  @Setup
  public void fill() {
    noise.add(0, values, VALUES, 1);
    RandomBits.fill(1, 0, 0, bits);
  }

  @Benchmark
  public void noise() {
    noise.add(position, values, VALUES, 0.5f);
    position += VALUES;
  }

  @Benchmark
  public void randomBits() {
    RandomBits.fill(1, 0, position++, bits);
  }

  @Benchmark
  public void pack() {
    SampleKernels.INSTANCE.pack(values, 0, VALUES, bytes, 0);
  }

  @Benchmark
  public void unpack() {
    SampleKernels.INSTANCE.unpack(bytes, 0, values, 0, VALUES);
  }

  @Benchmark
  public double energy() {
    return SampleKernels.INSTANCE.energy(values);
  }

  @Benchmark
  public double distance() {
    return SampleKernels.INSTANCE.distance(values, others);
  }

  @Benchmark
  public int differences() {
    return SampleKernels.INSTANCE.differences(bits, otherBits);
  }
}
