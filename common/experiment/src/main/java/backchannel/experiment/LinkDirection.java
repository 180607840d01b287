package backchannel.experiment;

import java.util.Locale;

/** The two directions of the link. */
public enum LinkDirection {
  FORWARD,
  FEEDBACK;

  /** Its section of an experiment. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
