package backchannel.phy.slot;

/**
 * The sizes of a stream, on which the three roles must agree.
 *
 * @param spacing the slots from one round of a group to its next
 * @param ordered whether the waveform needs its slots in order
 */
public record StreamFormat(
    int infoBits, int codeLength, int slotSamples, double slotNanos, int spacing, boolean ordered) {
  /** The time that feedback has to return before the next round leaves without it. */
  public long loopBudgetNanos() {
    return (long) (spacing * slotNanos);
  }
}
