package backchannel.coding.catalog;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.OptionalDouble;
import java.util.Set;

/** Holds a plug-in's feedback codes to the contract of {@link FeedbackCode}. */
final class GuardedFeedbackProvider extends GuardedProvider implements FeedbackCodeProvider {
  private final FeedbackCodeProvider plugin;

  GuardedFeedbackProvider(FeedbackCodeProvider plugin, PluginFile jar) {
    super(plugin, jar, "inner scheme", Set.of("scheme", "design"));
    this.plugin = plugin;
  }

  @Override
  public FeedbackCode create(Settings settings, ChannelQuality design) {
    FeedbackCode code = guard.call("create", () -> plugin.create(settings, design));
    int bits = guard.call("bits", code::bits);
    List<Integer> widths = guard.call("widths", () -> List.copyOf(code.widths()));
    if (bits < 1 || bits > FeedbackCode.MAX_BLOCK) {
      throw guard.fault(
          "has " + bits + " bits in a block, but needs 1 to " + FeedbackCode.MAX_BLOCK);
    }
    if (widths.isEmpty() || widths.size() > FeedbackCode.MAX_ROUNDS) {
      throw guard.fault(
          "has " + widths.size() + " rounds, but needs 1 to " + FeedbackCode.MAX_ROUNDS);
    }
    LongSummaryStatistics values = widths.stream().mapToLong(width -> width).summaryStatistics();
    if (values.getMin() < 1 || values.getSum() > FeedbackCode.MAX_BLOCK) {
      throw guard.fault(
          "has widths from "
              + values.getMin()
              + " to "
              + values.getMax()
              + ", but each must be at least 1, and their sum at most "
              + FeedbackCode.MAX_BLOCK);
    }
    return new Code(guard, code, bits, widths);
  }

  private record Code(Guard guard, FeedbackCode code, int bits, List<Integer> widths)
      implements FeedbackCode {
    @Override
    public Encoder newEncoder(int blocks) {
      return new GuardedEncoder(guard, guard.call("newEncoder", () -> code.newEncoder(blocks)));
    }

    @Override
    public Decoder newDecoder(int blocks, ChannelQuality channel) {
      Decoder decoder = guard.call("newDecoder", () -> code.newDecoder(blocks, channel));
      return decoder instanceof Responder responder
          ? new GuardedResponder(guard, responder)
          : new GuardedDecoder(guard, decoder);
    }

    @Override
    public OptionalDouble blockErrorRate(int blocks, ChannelQuality channel) {
      OptionalDouble rate =
          guard.call("blockErrorRate", () -> code.blockErrorRate(blocks, channel));
      if (!(rate.orElse(0) >= 0 && rate.orElse(0) <= 1)) {
        throw guard.fault("gave " + rate.orElse(0) + " in blockErrorRate, which is no probability");
      }
      return rate;
    }

    @Override
    public List<String> warnings() {
      return guard.call("warnings", () -> List.copyOf(code.warnings()));
    }
  }

  private record GuardedEncoder(Guard guard, FeedbackCode.Encoder encoder)
      implements FeedbackCode.Encoder {
    @Override
    public void start(byte[] bits) {
      int before = Arrays.hashCode(bits);
      try {
        encoder.start(bits);
      } catch (Throwable e) {
        throw guard.threw("Encoder.start", e);
      }
      guard.checkUnchanged("Encoder.start", before, Arrays.hashCode(bits));
    }

    @Override
    public void send(int round, float[] out) {
      guard.fills("send", encoder, FeedbackCode.Encoder::send, round, out);
    }

    @Override
    public void feedback(int round, float[] heard) {
      guard.reads("feedback", encoder, FeedbackCode.Encoder::feedback, round, heard);
    }
  }

  private static class GuardedDecoder implements FeedbackCode.Decoder {
    final Guard guard;
    private final FeedbackCode.Decoder decoder;

    GuardedDecoder(Guard guard, FeedbackCode.Decoder decoder) {
      this.guard = guard;
      this.decoder = decoder;
    }

    @Override
    public void start() {
      try {
        decoder.start();
      } catch (Throwable e) {
        throw guard.threw("Decoder.start", e);
      }
    }

    @Override
    public void receive(int round, float[] heard, double noiseVariance) {
      int before = Guard.hash(heard);
      try {
        decoder.receive(round, heard, noiseVariance);
      } catch (Throwable e) {
        throw guard.threw("receive", e);
      }
      guard.checkUnchanged("receive", before, Guard.hash(heard));
    }

    @Override
    public void decode(float[] softBits) {
      guard.fills("decode", decoder, (plugin, unused, out) -> plugin.decode(out), 0, softBits);
    }
  }

  private static final class GuardedResponder extends GuardedDecoder
      implements FeedbackCode.Responder {
    private final FeedbackCode.Responder responder;

    GuardedResponder(Guard guard, FeedbackCode.Responder responder) {
      super(guard, responder);
      this.responder = responder;
    }

    @Override
    public void answer(int round, float[] out) {
      guard.fills("answer", responder, FeedbackCode.Responder::answer, round, out);
    }
  }
}
