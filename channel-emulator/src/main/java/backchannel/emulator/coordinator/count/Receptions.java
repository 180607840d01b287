package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkDirection;
import backchannel.phy.slot.Reception;

/** The latest that each end's demodulator has told of its direction. */
public final class Receptions {
  private Reception forward = Reception.NONE;
  private Reception feedback = Reception.NONE;

  public Reception of(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? forward : feedback;
  }

  void set(LinkDirection direction, Reception reception) {
    if (direction == LinkDirection.FORWARD) {
      forward = reception;
    } else {
      feedback = reception;
    }
  }
}
