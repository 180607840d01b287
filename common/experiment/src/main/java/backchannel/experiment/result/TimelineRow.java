package backchannel.experiment.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import org.jspecify.annotations.Nullable;

/** A row of timeline.csv: the frames whose first slot fell in the 100 ms from {@code timeS}. */
public record TimelineRow(
    double timeS,
    @JsonUnwrapped Counts counts,
    @Nullable Long bitErrors,
    @Nullable Double snrMeasuredDb,
    @Nullable Double loopP50Us,
    @Nullable Double loopP99Us,
    @Nullable Double loopMaxUs,
    @Nullable Double frameP50Us,
    @Nullable Double frameP99Us,
    @Nullable Double frameMaxUs,
    @Nullable Traffic traffic) {

  /**
   * The users' part in a row. Datagrams are offered and dropped at the row's time, and delivered or
   * lost with the frame in which they end. A pipe has only {@code bytesDelivered}.
   */
  public record Traffic(
      @Nullable Long offered,
      @Nullable Long delivered,
      @Nullable Long lost,
      @Nullable Long dropped,
      @Nullable Long bytesOffered,
      long bytesDelivered,
      @Nullable Double delayMeanUs,
      @Nullable Double delayMaxUs) {}
}
