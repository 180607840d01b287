package backchannel.experiment.result;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a meter has seen of the samples sent in one direction. A figure is null, and the spectrum
 * empty, until there are enough of them.
 *
 * @param papr9999Db the power that one sample in 10,000 exceeds, over the mean
 * @param spectrumDb the density over its mean, from minus half the sample rate up
 */
public record SentSignal(
    @JsonSetter(nulls = Nulls.SET) @Nullable Double paprDb,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double papr9999Db,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double occupiedBandwidthHz,
    List<Double> spectrumDb) {
  public static final SentSignal NONE = new SentSignal(null, null, null, List.of());
}
