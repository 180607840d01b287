package backchannel.coding.quantized;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.theory.QuantizedSk;

/** The scheme {@code quantized-sk}. */
public final class QuantizedSkProvider extends RoundingProvider<QuantizedSk> {
  public QuantizedSkProvider() {
    super(40, 48);
  }

  @Override
  public String name() {
    return "quantized-sk";
  }

  @Override
  public String description() {
    return "Schalkwijk-Kailath with a receiver that rounds, on blocks of bits";
  }

  @Override
  QuantizedSk design(Request request) {
    return request.anyStep()
        ? QuantizedSk.optimal(
            request.bits(), request.rounds(), request.rounding(), request.channel())
        : new QuantizedSk(request.bits(), request.rounds(), request.rounding());
  }

  @Override
  FeedbackCode.Encoder newEncoder(QuantizedSk design) {
    return new QuantizedEncoder(design);
  }

  @Override
  FeedbackCode.Decoder newDecoder(QuantizedSk design, ChannelQuality channel) {
    return new QuantizedDecoder(design, channel);
  }
}
