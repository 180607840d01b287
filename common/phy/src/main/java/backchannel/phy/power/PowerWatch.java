package backchannel.phy.power;

/** Sees the power of each slot of a code's values before it leaves. */
public interface PowerWatch {
  /** Inside the emulator any power is harmless, and the result reports it. */
  PowerWatch NONE = (step, powerRatio) -> {};

  /**
   * A step is about to be sent, at so many times the mean power allowed.
   *
   * @throws backchannel.experiment.failure.RunFailedException if it must not be
   */
  void sending(int step, double powerRatio);
}
