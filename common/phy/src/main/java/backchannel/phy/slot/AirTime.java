package backchannel.phy.slot;

import backchannel.experiment.LinkDirection;

/**
 * When each direction of a stream is on the air, as a port needs to know it.
 *
 * @param advance the slots by which the feedback stream runs behind the forward one on the air
 * @param edgeSamples how far the signal of a turn reaches beyond its slots
 */
public record AirTime(Turn forward, Turn feedback, int advance, int edgeSamples) {
  public static final AirTime FULL_DUPLEX = new AirTime(Turn.ALWAYS, Turn.ALWAYS, 0, 0);

  /** A direction's turn, in the slots of a stream: its own or the other's. */
  public Turn turn(LinkDirection of, LinkDirection stream) {
    Turn turn = of == LinkDirection.FORWARD ? forward : feedback;
    return new Turn(turn.cycle(), turn.first() + lag(of) - lag(stream), turn.slots());
  }

  private int lag(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? 0 : advance;
  }
}
