package backchannel.phy.design;

import backchannel.coding.modulation.ModulatedCode;
import backchannel.experiment.Experiment;
import backchannel.phy.waveform.Waveforms;
import java.util.List;

/**
 * Where the ends must see to their power themselves, since the noise that they meet is not just the
 * channel's: sync and an equaliser add to it. Under fading that is the code's job. See
 * docs/equalizer.md.
 */
public final class PowerControl {
  /** How the receiver keeps its echo to 1 + N0. */
  public enum Echo {
    UNLIMITED,
    /** By a level that changes slowly. The pilots carry it, so the transmitter undoes it. */
    BY_LEVEL,
    /** By scaling each slot down as far as it needs, which does no harm if nobody listens. */
    BY_SLOT
  }

  private PowerControl() {}

  /** A design for another channel is an experiment on what that costs, so it is left alone. */
  static boolean limitsCode(Experiment experiment) {
    Experiment.Design design = experiment.inner().design();
    boolean forThisChannel =
        design.measure() || (design.esn0Db() == null && design.noiseVariance() == null);
    return forThisChannel && !experiment.fades() && Waveforms.hasPilots(experiment);
  }

  public static Echo ofEcho(LinkDesign link) {
    Experiment keys = link.experiment();
    boolean noiseIsKnown = !keys.forward().direction().outside() || keys.inner().design().measure();
    if (!Waveforms.hasPilots(keys) || !noiseIsKnown) {
      return Echo.UNLIMITED;
    } else if (keys.fades()) {
      return link.codeUsesFeedback() ? Echo.UNLIMITED : Echo.BY_SLOT;
    }
    return Echo.BY_LEVEL;
  }

  /** The power that each round is designed to have, or none if the code does not say. */
  public static List<Double> roundPowers(LinkDesign link) {
    return link.air().inner() instanceof ModulatedCode code
        ? code.inner().roundPowers(link.budget().designQuality(link.experiment()))
        : List.of();
  }
}
