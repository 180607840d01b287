package backchannel.benchmarks;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.convolutional.ConvolutionalProvider;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Constraint lengths 3, 7 and 9 at 3 dB, in millions of information bits a second. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(ConvolutionalBenchmark.INFO_BITS)
public class ConvolutionalBenchmark extends KernelBenchmark {
  static final int INFO_BITS = 256;

  @Param({"7 5", "171 133", "561 753"})
  public String polynomials = "171 133";

  private final byte[] info = new byte[INFO_BITS];
  private OuterCode.Decoder decoder;
  private OuterCode.Encoder encoder;
  private ReceivedFrames frames;
  private byte[] codeword;

  @Setup
  public void setUp() {
    List<String> octal = List.of(polynomials.split(" ", -1));
    OuterCode code =
        new ConvolutionalProvider()
            .create(Settings.of(Map.of("info_bits", INFO_BITS, "polynomials", octal)));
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
