package backchannel.transport.radio;

import backchannel.experiment.result.SentSignal;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How an end's radios have fared in a stream. A side that has none is null.
 *
 * @param copiesAbandoned whether the network was too slow for the recording, which then ended
 */
public record RadioReport(
    @JsonSetter(nulls = Nulls.SET) @Nullable Sent sent,
    @JsonSetter(nulls = Nulls.SET) @Nullable Received received,
    boolean copiesAbandoned) {
  /** {@code leadNanos} is the lead as it has grown. */
  public record Sent(
      long underflows,
      long lateBursts,
      long samples,
      long clippedSamples,
      long leadNanos,
      SentSignal signal) {}

  /**
   * Powers are relative to full scale.
   *
   * @param samples those since the lead-in, which the next two are of
   * @param silence the spectrum before the stream, less its DC offset, as {@code Periodogram} gives
   *     it of so many samples
   */
  public record Received(
      long overflows,
      long samples,
      double energy,
      long clippedSamples,
      List<Double> silence,
      long silentSamples) {
    /** The power of the silence; NaN until it is known. */
    public double noise() {
      return silence.stream().mapToDouble(density -> density).average().orElse(Double.NaN);
    }
  }
}
