package backchannel.benchmarks;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.polar.NrPolarProvider;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The (1024, 512) polar code at 2 dB, in millions of information bits a second. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(PolarBenchmark.INFO_BITS)
public class PolarBenchmark extends KernelBenchmark {
  static final int INFO_BITS = 512;

  @Param({"1", "8", "32"})
  public int list = 8;

  private final byte[] info = new byte[INFO_BITS];
  private OuterCode.Decoder decoder;
  private ReceivedFrames frames;

  @Setup
  public void setUp() {
    OuterCode code =
        new NrPolarProvider()
            .create(Settings.of(Map.of("info_bits", INFO_BITS, "length", 1024, "list", list)));
    decoder = code.newDecoder();
    frames = new ReceivedFrames(code, 2);
  }

  @Benchmark
  public void decode() {
    decoder.decode(frames.next(), info);
  }
}
