package backchannel.benchmarks;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.turbo.UmtsTurboProvider;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The longest UMTS frame at 0.5 dB and 10 iterations, in millions of information bits a second. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(TurboBenchmark.INFO_BITS)
public class TurboBenchmark extends KernelBenchmark {
  static final int INFO_BITS = 5114;

  private final OuterCode code = code(Map.of());
  private final OuterCode.Encoder encoder = code.newEncoder();
  private final ReceivedFrames frames = new ReceivedFrames(code, 0.5);
  private final byte[] info = new byte[INFO_BITS];
  private final byte[] codeword = new byte[code.length()];

  private static OuterCode code(Map<String, Object> keys) {
    return new UmtsTurboProvider().create(Settings.of(keys));
  }

  /** The decoder under test. */
  @State(Scope.Thread)
  public static class Choice {
    @Param({"scaled-max-log-map", "log-map"})
    public String algorithm = "";

    @Param({"false", "true"})
    public boolean earlyStop;

    private OuterCode.Decoder decoder;

    @Setup
    public void choose() {
      decoder = code(Map.of("decoder", algorithm, "early_stop", earlyStop)).newDecoder();
    }
  }

  @Benchmark
  public void encode() {
    encoder.encode(info, codeword);
  }

  @Benchmark
  public void decode(Choice choice) {
    choice.decoder.decode(frames.next(), info);
  }
}
