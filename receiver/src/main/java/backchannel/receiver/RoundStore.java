package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Lends groups the room for their rounds. The latest to come back goes out first, since that is
 * still in the processor's cache. It allocates nothing once it has enough.
 */
final class RoundStore {
  private final AirInterface air;
  private final Deque<HeardRounds> spare = new ArrayDeque<>();

  /** Those that came back while the decoder still had them, oldest first. */
  private final Deque<HeardRounds> atDecoder;

  RoundStore(AirInterface air, InnerDecoding first, int decoderGroups) {
    this.air = air;
    atDecoder = new ArrayDeque<>(decoderGroups);
    // Under HARQ the groups at the decoder are among those in flight.
    int groups =
        air.groupsToPrepare(HeardRounds.values(air))
            + (air.stopRule().needsDecoder() ? 0 : decoderGroups);
    while (spare.size() < groups) {
      spare.push(new HeardRounds(first, air.frames()));
    }
  }

  @SuppressWarnings("ReferenceEquality") // A setting keeps its one object.
  HeardRounds take(InnerDecoding inner) {
    while (!atDecoder.isEmpty() && !atDecoder.element().atDecoder) {
      spare.push(atDecoder.remove());
    }
    HeardRounds heard = spare.poll();
    return heard != null && heard.inner == inner ? heard : new HeardRounds(inner, air.frames());
  }

  void giveBack(HeardRounds heard) {
    if (heard.atDecoder) {
      atDecoder.add(heard);
    } else {
      spare.push(heard);
    }
  }
}
