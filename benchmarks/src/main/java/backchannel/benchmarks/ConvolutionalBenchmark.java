package backchannel.benchmarks;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.convolutional.ConvolutionalProvider;
import java.util.List;
import java.util.Map;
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

/** Constraint lengths 3, 7 and 9 at 3 dB, in millions of information bits a second. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(ConvolutionalBenchmark.INFO_BITS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class ConvolutionalBenchmark {
  static final int INFO_BITS = 256;

  @Param({"7 5", "171 133", "561 753"})
  public String polynomials = "171 133";

  private final byte[] info = new byte[INFO_BITS];
  private OuterCode code = code();
  private OuterCode.Decoder decoder = code.newDecoder();
  private OuterCode.Encoder encoder = code.newEncoder();
  private ReceivedFrames frames = new ReceivedFrames(code, 3);
  private byte[] codeword = new byte[0];

  private OuterCode code() {
    List<String> octal = List.of(polynomials.split(" ", -1));
    return new ConvolutionalProvider()
        .create(Settings.of(Map.of("info_bits", INFO_BITS, "polynomials", octal)));
  }

  @Setup
  public void choose() {
    code = code();
    decoder = code.newDecoder();
    encoder = code.newEncoder();
    frames = new ReceivedFrames(code, 3);
    codeword = new byte[code.length()];
  }

  @Benchmark
  public void encode() {
    encoder.encode(info, codeword);
  }

  @Benchmark
  public void decode() {
    decoder.decode(frames.next(), info);
  }
}
