package backchannel.experiment.result;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The three processes. */
public enum Role {
  TRANSMITTER,
  CHANNEL,
  RECEIVER;

  /** Its name in commands, messages and results. */
  @JsonValue
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
