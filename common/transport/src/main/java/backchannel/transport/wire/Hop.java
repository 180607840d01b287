package backchannel.transport.wire;

import backchannel.experiment.LinkDirection;
import backchannel.experiment.result.Role;
import java.util.Locale;

/** The four legs of the loop, named for where they meet the emulator. Each has its stream id. */
public enum Hop {
  FORWARD_IN(1),
  FORWARD_OUT(2),
  FEEDBACK_IN(3),
  FEEDBACK_OUT(4);

  final int streamId;

  Hop(int streamId) {
    this.streamId = streamId;
  }

  /** Its name in a recording, as in "forward-in". */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public LinkDirection direction() {
    return this == FORWARD_IN || this == FORWARD_OUT
        ? LinkDirection.FORWARD
        : LinkDirection.FEEDBACK;
  }

  public static Hop into(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? FORWARD_IN : FEEDBACK_IN;
  }

  public static Hop outOf(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? FORWARD_OUT : FEEDBACK_OUT;
  }

  public static Hop from(Role end) {
    return into(end.sends());
  }

  public static Hop to(Role end) {
    return outOf(end.receives());
  }
}
