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
  private final boolean variableLength;

  GuardedFeedbackProvider(FeedbackCodeProvider plugin, PluginFile jar) {
    super(plugin, jar, "inner scheme", Set.of("scheme", "design"));
    this.plugin = plugin;
    variableLength = guard.call("variableLength", plugin::variableLength);
  }

  @Override
  public boolean variableLength() {
    return variableLength;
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
    checkRange("widths", widths, 1);
    List<Integer> answers = guard.call("answerWidths", () -> List.copyOf(code.answerWidths()));
    if (answers.size() < widths.size() - 1 || answers.size() > widths.size()) {
      throw guard.fault(
          "has %d answer widths for %d rounds, but needs one for each, or for each but the last"
              .formatted(answers.size(), widths.size()));
    }
    checkRange("answer widths", answers, 0);
    return new Code(guard, code, bits, widths, answers, variableLength);
  }

  private void checkRange(String name, List<Integer> widths, int least) {
    LongSummaryStatistics values = widths.stream().mapToLong(width -> width).summaryStatistics();
    if (values.getMin() < least || values.getSum() > FeedbackCode.MAX_BLOCK) {
      throw guard.fault(
          "has %s from %d to %d, but each must be at least %d, and their sum at most %d"
              .formatted(name, values.getMin(), values.getMax(), least, FeedbackCode.MAX_BLOCK));
    }
  }

  private record Code(
      Guard guard,
      FeedbackCode code,
      int bits,
      List<Integer> widths,
      List<Integer> answerWidths,
      boolean variableLength)
      implements FeedbackCode {
    @Override
    public Encoder newEncoder(int blocks) {
      return new GuardedEncoder(guard, guard.call("newEncoder", () -> code.newEncoder(blocks)));
    }

    @Override
    public Decoder newDecoder(int blocks, ChannelQuality channel) {
      Decoder decoder = guard.call("newDecoder", () -> code.newDecoder(blocks, channel));
      if (variableLength != (decoder instanceof Stopper)) {
        throw guard.fault(
            variableLength
                ? "is of variable length, but its decoder is no Stopper"
                : "has a Stopper for its decoder, but its provider's variableLength is false");
      }
      if (decoder instanceof Responder) {
        return new GuardedResponder(guard, decoder);
      }
      for (int round = 0; round < widths.size() - 1; round++) {
        int answer = answerWidths.get(round);
        if (answer != 0 && answer != widths.get(round)) {
          throw guard.fault(
              "has an answer of width %d to round %d, whose width is %d. An echo cannot give that, so it needs answers of its own"
                  .formatted(answer, round, widths.get(round)));
        }
      }
      return new GuardedDecoder(guard, decoder);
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

    @Override
    public void wanted(int round, boolean[] wanted) {
      int before = Arrays.hashCode(wanted);
      try {
        encoder.wanted(round, wanted);
      } catch (Throwable e) {
        throw guard.threw("Encoder.wanted", e);
      }
      guard.checkUnchanged("Encoder.wanted", before, Arrays.hashCode(wanted));
    }
  }

  /** Only a code of variable length is asked what it wants. */
  private static class GuardedDecoder implements FeedbackCode.Stopper {
    final Guard guard;
    final FeedbackCode.Decoder decoder;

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
    public void wanted(int round, boolean[] out) {
      // No mark fits in a boolean, so a flag that is left unset is at least not an earlier group's.
      Arrays.fill(out, false);
      try {
        ((FeedbackCode.Stopper) decoder).wanted(round, out);
      } catch (Throwable e) {
        throw guard.threw("wanted", e);
      }
    }

    @Override
    public void decode(float[] softBits) {
      guard.fills("decode", decoder, (plugin, unused, out) -> plugin.decode(out), 0, softBits);
    }
  }

  private static final class GuardedResponder extends GuardedDecoder
      implements FeedbackCode.Responder {
    GuardedResponder(Guard guard, FeedbackCode.Decoder responder) {
      super(guard, responder);
    }

    @Override
    public void answer(int round, float[] out) {
      guard.fills(
          "answer", (FeedbackCode.Responder) decoder, FeedbackCode.Responder::answer, round, out);
    }
  }
}
