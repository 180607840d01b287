package backchannel.emulator.coordinator.count;

import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.Scheduler;
import backchannel.phy.slot.Survey;
import org.jspecify.annotations.Nullable;

/**
 * Why an end has no lock, as far as its survey shows.
 *
 * @param end "receiver" or "transmitter"
 * @param details sentences on what it hears, and on what to try
 */
public record Diagnosis(String end, Finding finding, String details) {
  /** What stands out. Where several do, the first of these is the one to mend. */
  public enum Finding {
    NO_SAMPLES,
    ZEROS,
    CLIPPING,
    /** The samples are a converter's last few steps. */
    COARSE,
    BEYOND_RANGE,
    PREAMBLE,
    WRONG_WIDTH,
    NO_PREAMBLE,
    TONE,
    NOISE
  }

  /** That of a direction which the link needs and which has no lock; otherwise null. */
  public static @Nullable Diagnosis of(
      LinkDesign link, Receptions receptions, LinkDirection direction) {
    Survey survey = receptions.survey(direction);
    if (survey == null) {
      return null;
    }
    if (direction == LinkDirection.FEEDBACK) {
      // With radios the receiver is silent until it has locked.
      boolean silent =
          link.experiment().hasRadios() && !receptions.of(LinkDirection.FORWARD).locked();
      if (silent || !(link.usesFeedback() || link.air().schedule().adaptive())) {
        return null;
      }
    }
    return new SurveyReading(link.experiment(), direction, survey).diagnosis();
  }

  /** The rest of a sentence that says that a direction's end never found the stream. */
  public static String ofNeverFound(@Nullable Diagnosis diagnosis) {
    return diagnosis == null
        ? ": its SNR is too low, its offsets are too large, or the medium does not carry it."
        : ". " + diagnosis.details;
  }

  /** If that failure is for want of answers, the same with what each end with no lock hears. */
  public static RunFailedException explain(
      RunFailedException failure, LinkDesign link, Receptions receptions) {
    String message = String.valueOf(failure.getMessage());
    if (!message.contains(Scheduler.NO_ANSWER)) {
      return failure;
    }
    StringBuilder explained = new StringBuilder(message);
    for (LinkDirection direction : LinkDirection.values()) {
      Diagnosis diagnosis = of(link, receptions, direction);
      if (diagnosis != null) {
        explained.append(' ').append(diagnosis.text());
      }
    }
    return new RunFailedException(explained.toString(), failure);
  }

  public String text() {
    return "The " + end + " has no lock. " + details;
  }
}
