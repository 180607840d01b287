package backchannel.phy.slot;

/**
 * The sizes of a stream, on which the three roles must agree.
 *
 * @param spacing the slots from one round of a group to its next
 * @param leadIn the idle slots at its start
 * @param ordered whether the waveform or the schedule needs its slots in order
 * @param headers whether slots have headers
 */
public record StreamFormat(
    int infoBits,
    int codeLength,
    int slotSamples,
    double slotNanos,
    int spacing,
    int leadIn,
    boolean ordered,
    boolean headers,
    AirTime airTime) {
  /** The time that feedback has to return before the link goes on without it, or tries again. */
  public long loopBudgetNanos() {
    return (long) (spacing * slotNanos);
  }
}
