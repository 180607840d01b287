package backchannel.phy.slot;

/**
 * A channel's taps, a symbol apart, as an equaliser has estimated them. It is mutable, and lent.
 */
public final class ChannelResponse {
  /** Relative to the path that the receiver locked to, which is in the middle. */
  public final double[] re;

  public final double[] im;

  /** The power of all the paths over the noise, divided by the SNR that the equaliser leaves. */
  public double loss = 1;

  public ChannelResponse(int taps) {
    re = new double[taps];
    im = new double[taps];
  }

  public int taps() {
    return re.length;
  }

  public double power(int tap) {
    return re[tap] * re[tap] + im[tap] * im[tap];
  }
}
