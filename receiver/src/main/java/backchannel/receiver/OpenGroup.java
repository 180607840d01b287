package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.phy.design.AirInterface;
import java.util.BitSet;

/**
 * What the receiver keeps of a group while more of it may come. It is used again for later ones.
 */
final class OpenGroup {
  final InnerDecoding inner;

  /** Where a round's parts are gathered, and the inner code's answer to it is kept, by round. */
  final float[][] rounds;

  final float[][] responses;

  /** What went back for each part of its stage. They are empty if no slot is ever sent again. */
  final float[][] answers;

  /** The parts of its stage that have come. */
  final BitSet parts = new BitSet();

  HeardRounds heard;
  long number;

  /** The first of its stage. */
  int step;

  /** The sum over those parts. */
  double noiseVariance;

  /** The latest round that came whole. */
  int wholeRound;

  /** Those that have come or are lost, over all transmissions. */
  int slotsEnded;

  /** Whether its frame has passed HARQ's CRC, so that any further transmission gets ACK too. */
  boolean accepted;

  /** {@code values} and {@code response} serve the rounds of one part, for every group. */
  OpenGroup(AirInterface air, InnerDecoding inner, float[] values, float[] response) {
    this.inner = inner;
    heard = new HeardRounds(inner, air.layout());
    rounds = air.frames().newRounds(values);
    responses =
        heard.decoder instanceof FeedbackCode.Responder
            ? air.frames().newRounds(response)
            : new float[0][];
    answers =
        new float[air.schedule().sequence().mostParts()]
            [air.schedule().adaptive() ? air.headers().newSlot().length : 0];
  }

  void begin(long group) {
    number = group;
    slotsEnded = 0;
    accepted = false;
    beginStage(0);
    beginTransmission(0);
  }

  void beginTransmission(int transmission) {
    wholeRound = -1;
    heard.group = number;
    heard.transmission = transmission;
    heard.decoder.start();
  }

  void beginStage(int first) {
    step = first;
    parts.clear();
    noiseVariance = 0;
  }
}
