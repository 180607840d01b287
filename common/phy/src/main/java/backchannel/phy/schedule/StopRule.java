package backchannel.phy.schedule;

import java.util.Arrays;

/** When a group ends. The receiver may have a say in it, by a signal on the feedback link. */
public interface StopRule {
  /** In place of a step, when the group has ended. */
  int ENDED = -1;

  /**
   * The step that follows this answer, which completes the stage of {@code step}.
   *
   * @param wanted whether the answer, as it was read, asks for any value of a further round
   */
  int next(int step, float[] answer, boolean wanted);

  /** Whether the signal comes from the decoder, which must then finish before the answer leaves. */
  default boolean needsDecoder() {
    return false;
  }

  /** Fills a slot with the receiver's signal, where its sequence has a place for one. */
  default void signal(boolean stop, double power, float[] symbols) {
    Arrays.fill(symbols, 0);
  }

  /** Every group is sent once, and ends after its last round. */
  static StopRule afterLastRound(SlotSequence sequence) {
    return (step, answer, wanted) ->
        sequence.endsTransmission(step) ? ENDED : sequence.nextStage(step);
  }

  /**
   * A group also ends when no value is wanted. The flags may have been misread, and the receiver be
   * waiting for more, so it is then closed.
   */
  static StopRule whenNothingIsWanted(SlotSequence sequence) {
    return (step, answer, wanted) -> {
      if (sequence.stage(step).round() >= sequence.rounds() - 1) {
        return ENDED;
      }
      return wanted ? sequence.nextStage(step) : sequence.slots() - 1;
    };
  }
}
