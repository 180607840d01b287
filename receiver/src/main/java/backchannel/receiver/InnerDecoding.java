package backchannel.receiver;

import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.design.PowerControl;
import backchannel.phy.frame.SlotLayout;
import java.util.List;

/** An inner code, the channel that its decoder is to expect, and what limits its echo. */
public record InnerDecoding(
    FeedbackCode code, ChannelQuality channel, PowerControl.Echo echo, List<Double> roundPowers) {
  public static InnerDecoding of(LinkDesign link) {
    return new InnerDecoding(
        link.air().inner(),
        link.decoderQuality(),
        PowerControl.ofEcho(link),
        PowerControl.roundPowers(link));
  }

  /** The power of an echo, 1 + N0. */
  double echoPower(SlotLayout layout) {
    return 1 + 2 / (channel.rho() * layout.dimensions());
  }

  /**
   * The noise variance of a value, from the waveform's estimate for a symbol unless that is NaN.
   */
  double valueVariance(SlotLayout layout, double estimated) {
    return Double.isNaN(estimated) ? 1 / channel.rho() : layout.valueVariance(estimated);
  }
}
