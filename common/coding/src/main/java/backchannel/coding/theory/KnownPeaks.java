package backchannel.coding.theory;

/** A feedback code that knows its peaks, so that a link can warn before it clips them. */
public interface KnownPeaks {
  /** The power, over the mean, that one value in a million exceeds, in groups of so many blocks. */
  double peakPower(int blocks);
}
