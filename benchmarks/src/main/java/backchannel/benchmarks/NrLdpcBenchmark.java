package backchannel.benchmarks;

import backchannel.coding.OuterCode;
import backchannel.coding.Settings;
import backchannel.coding.ldpc.NrLdpcProvider;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;

/** 5G's largest code block, in millions of information bits a second. */
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(NrLdpcBenchmark.INFO_BITS)
public class NrLdpcBenchmark extends KernelBenchmark {
  static final int INFO_BITS = 8448;

  private final OuterCode third = code(3 * INFO_BITS);
  private final OuterCode eightNinths = code(INFO_BITS * 9 / 8);
  private final OuterCode.Encoder encoder = third.newEncoder();
  private final OuterCode.Decoder thirdDecoder = third.newDecoder();
  private final OuterCode.Decoder eightNinthsDecoder = eightNinths.newDecoder();
  private final ReceivedFrames thirdFrames = new ReceivedFrames(third, 1);
  private final ReceivedFrames eightNinthsFrames = new ReceivedFrames(eightNinths, 4);
  private final byte[] info = new byte[INFO_BITS];
  private final byte[] codeword = new byte[third.length()];

  private static OuterCode code(int length) {
    Map<String, Object> keys =
        Map.of("info_bits", INFO_BITS, "length", length, "iterations", 10, "early_stop", false);
    return new NrLdpcProvider().create(Settings.of(keys));
  }

  @Benchmark
  public void encodeAtOneThird() {
    encoder.encode(info, codeword);
  }

  @Benchmark
  public void tenIterationsAtOneThird() {
    thirdDecoder.decode(thirdFrames.next(), info);
  }

  @Benchmark
  public void tenIterationsAtEightNinths() {
    eightNinthsDecoder.decode(eightNinthsFrames.next(), info);
  }
}
