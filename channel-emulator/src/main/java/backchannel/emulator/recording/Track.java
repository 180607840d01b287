package backchannel.emulator.recording;

/** The four points at which a run is recorded: in and out of the emulator, each way. */
public enum Track {
  FORWARD_IN("forward-in"),
  FORWARD_OUT("forward-out"),
  FEEDBACK_IN("feedback-in"),
  FEEDBACK_OUT("feedback-out");

  private final String fileName;

  Track(String fileName) {
    this.fileName = fileName;
  }

  /** The name that its two files share. */
  public String fileName() {
    return fileName;
  }
}
