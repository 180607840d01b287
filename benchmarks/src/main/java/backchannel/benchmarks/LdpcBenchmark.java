package backchannel.benchmarks;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.ldpc.WimaxProvider;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;

/** WiMAX 2304 at rate 5/6 and 3.5 dB, in millions of information bits a second. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(LdpcBenchmark.INFO_BITS)
public class LdpcBenchmark extends KernelBenchmark {
  static final int INFO_BITS = 1920;

  private final OuterCode code = code(Map.of());
  private final OuterCode.Encoder encoder = code.newEncoder();
  private final OuterCode.Decoder earlyStop = code.newDecoder();
  private final OuterCode.Decoder fixed =
      code(Map.of("iterations", 10, "early_stop", false)).newDecoder();
  private final OuterCode.Decoder auto = code(Map.of("decoder", "auto")).newDecoder();
  private final OuterCode.Decoder sumProduct = code(Map.of("decoder", "sum-product")).newDecoder();
  private final ReceivedFrames frames = new ReceivedFrames(code, 3.5);
  private final byte[] info = new byte[INFO_BITS];
  private final byte[] codeword = new byte[code.length()];

  private static OuterCode code(Map<String, Object> keys) {
    return new WimaxProvider().create(Settings.of(keys));
  }

  @Benchmark
  public void encode() {
    encoder.encode(info, codeword);
  }

  @Benchmark
  public void minSumWithEarlyStop() {
    earlyStop.decode(frames.next(), info);
  }

  @Benchmark
  public void minSumWithTenIterations() {
    fixed.decode(frames.next(), info);
  }

  @Benchmark
  public void autoWithEarlyStop() {
    auto.decode(frames.next(), info);
  }

  @Benchmark
  public void sumProductWithEarlyStop() {
    sumProduct.decode(frames.next(), info);
  }
}
