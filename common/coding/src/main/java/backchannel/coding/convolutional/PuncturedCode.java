package backchannel.coding.convolutional;

import backchannel.coding.BadInputException;
import backchannel.coding.OuterCode;
import java.util.List;
import java.util.Map;

/** A convolutional code that leaves some bits out. Its decoder knows nothing of those. */
final class PuncturedCode implements OuterCode {
  private final OuterCode mother;
  private final int[] sent;
  private final boolean catastrophic;

  private PuncturedCode(OuterCode mother, int[] sent, boolean catastrophic) {
    this.mother = mother;
    this.sent = sent;
    this.catastrophic = catastrophic;
  }

  static OuterCode of(int infoBits, Generators generators, Puncturing puncturing) {
    OuterCode mother = new ConvolutionalCode(infoBits, generators);
    int[] sent = puncturing.sent(mother.length());
    if (puncturing.rate(generators) > 1 || sent.length < infoBits) {
      throw new BadInputException(
          "The key 'puncture' sends fewer bits than the message has; a 1 in it is a bit that is"
              + " sent.");
    }
    return sent.length == mother.length()
        ? mother
        : new PuncturedCode(mother, sent, puncturing.isCatastrophic(generators));
  }

  @Override
  public int infoBits() {
    return mother.infoBits();
  }

  @Override
  public int length() {
    return sent.length;
  }

  @Override
  public Map<String, Object> details() {
    return mother.details();
  }

  @Override
  public List<String> warnings() {
    return catastrophic
        ? List.of(
            "This pattern of outer.puncture makes the code catastrophic: a few channel errors can"
                + " spoil a whole frame. Check that it suits the order of outer.polynomials.")
        : List.of();
  }

  @Override
  public Encoder newEncoder() {
    Encoder encoder = mother.newEncoder();
    byte[] whole = new byte[mother.length()];
    return (info, codeword) -> {
      encoder.encode(info, whole);
      for (int i = 0; i < sent.length; i++) {
        codeword[i] = whole[sent[i]];
      }
    };
  }

  @Override
  public Decoder newDecoder() {
    Decoder decoder = mother.newDecoder();
    float[] whole = new float[mother.length()];
    return (softBits, info) -> {
      for (int i = 0; i < sent.length; i++) {
        whole[sent[i]] = softBits[i];
      }
      decoder.decode(whole, info);
    };
  }
}
