package backchannel.emulator.channel.medium;

/**
 * What the emulator itself has measured of the Es/N0 that a medium gives a signal of power 1.
 *
 * @param probe what repeated under the probe, over what did not
 * @param silence the power that the probe added, over the noise in silence
 * @param stream the power that the stream has added, over the same
 * @param noiseRise the noise in silence over that under the probe
 */
public record MediumSnr(Estimate probe, Estimate silence, Estimate stream, Estimate noiseRise) {
  public static final MediumSnr NONE =
      new MediumSnr(Estimate.NONE, Estimate.NONE, Estimate.NONE, Estimate.NONE);

  /** Where there was no probe. */
  public static MediumSnr ofStream(Estimate stream) {
    return new MediumSnr(Estimate.NONE, Estimate.NONE, stream, Estimate.NONE);
  }

  /** If it has one, the noise in silence says nothing of the noise under a signal. */
  public boolean hasGainControl() {
    return noiseRise.exceeds(new Estimate(1, 0), 0);
  }
}
