package backchannel.experiment.result;

import backchannel.experiment.LinkDirection;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The three processes. */
public enum Role {
  TRANSMITTER,
  CHANNEL,
  RECEIVER;

  /** The direction in which this end sends. */
  public LinkDirection sends() {
    return this == TRANSMITTER ? LinkDirection.FORWARD : LinkDirection.FEEDBACK;
  }

  public LinkDirection receives() {
    return this == TRANSMITTER ? LinkDirection.FEEDBACK : LinkDirection.FORWARD;
  }

  /** Its name in commands, messages and results. */
  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
