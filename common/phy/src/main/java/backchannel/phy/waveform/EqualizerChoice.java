package backchannel.phy.waveform;

/**
 * Chooses the equaliser for each turn, since the echoes may have changed in the gap. One that knows
 * only the new preamble competes with the one that knows all earlier turns. They are judged on the
 * lone pilots, from which neither has learnt.
 */
final class EqualizerChoice {
  /** Logs of the ratio of their errors: one that settles a turn, and one that does on average. */
  private static final double CLEAR_LEAD = 0.7;

  private static final double USUAL_LEAD = 0.03;

  private static final double WEIGHT = 1.0 / 16;

  private final Equalizer kept;
  private final Equalizer fresh;
  private double freshNoise = Double.POSITIVE_INFINITY;
  private double usualLead = -0.1;

  EqualizerChoice(PilotLayout layout, Equalizer kept) {
    this.kept = kept;
    fresh = new Equalizer(layout, kept.heard);
  }

  /** Takes the first segment of a turn, whose gain had that power. */
  Equalizer choose(long segment, double gainPower) {
    long signs = PilotLayout.signs(segment);
    double keptError = kept.trialError(signs);
    fresh.restart(segment, gainPower, Math.min(keptError, freshNoise / gainPower));
    double freshError = fresh.trialError(signs);
    freshNoise = freshError * gainPower;
    double lead = StrictMath.log(keptError / freshError);
    usualLead += WEIGHT * (Math.max(-CLEAR_LEAD, Math.min(CLEAR_LEAD, lead)) - usualLead);
    return lead > (usualLead > USUAL_LEAD ? 0 : CLEAR_LEAD) ? fresh : kept;
  }
}
