package backchannel.experiment.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** A row of timeline.csv: the frames whose first slot fell in the 100 ms from {@code timeS}. */
public record TimelineRow(
    @JsonProperty("time_s") double timeS,
    long frames,
    long frameErrors,
    @Nullable Long bitErrors,
    long framesDisturbed,
    long framesDropped,
    long slotsSent,
    long sentLate,
    long feedbackLate,
    long feedbackLost,
    long forwardLost,
    @Nullable Double snrMeasuredDb,
    @Nullable Double loopP50Us,
    @Nullable Double loopP99Us,
    @Nullable Double loopMaxUs,
    @Nullable Double frameP50Us,
    @Nullable Double frameP99Us,
    @Nullable Double frameMaxUs) {}
