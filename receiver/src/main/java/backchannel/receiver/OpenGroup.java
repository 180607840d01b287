package backchannel.receiver;

import backchannel.coding.InnerCode;
import backchannel.phy.design.AirInterface;
import org.jspecify.annotations.Nullable;

/**
 * What the receiver keeps of a group while more of it may come. It is used again for later ones.
 */
final class OpenGroup {
  final InnerDecoding inner;
  final InnerCode.Decoder innerDecoder;
  final InnerCode.@Nullable Responder responder;

  /** Empty if no slot is ever sent again. */
  final float[] lastAnswer;

  long number;
  int transmission;
  int roundsEnded;

  /** The {@link backchannel.phy.schedule.SlotHeader#step} after the last that was heard. */
  int nextStep;

  /** Whether its frame has passed HARQ's CRC, so that any further transmission gets ACK too. */
  boolean accepted;

  OpenGroup(AirInterface air, InnerDecoding inner) {
    this.inner = inner;
    innerDecoder = inner.newDecoder(air.layout());
    responder = inner.code().newResponder(air.layout().values()).orElse(null);
    lastAnswer = air.schedule().adaptive() ? air.headers().newSlot() : new float[0];
  }

  void begin(long group) {
    number = group;
    nextStep = 0;
    accepted = false;
    startTransmission(0);
  }

  void startTransmission(int next) {
    transmission = next;
    roundsEnded = 0;
    innerDecoder.start();
    if (responder != null) {
      responder.start();
    }
  }
}
