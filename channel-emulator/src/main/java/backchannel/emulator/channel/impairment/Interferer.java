package backchannel.emulator.channel.impairment;

import backchannel.coding.text.Numbers;
import backchannel.emulator.channel.recording.SigmfFile;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A recording that serves as interference, as a stream of some sample rate meets it. */
final class Interferer {
  private static final int BLOCK_SAMPLES = 4096;

  /** Clocks that differ by less than this are the same rate. */
  private static final double RATE_TOLERANCE = 1e-6;

  /** The filter's length, and so the cost of a sample, grows with the ratio of the rates. */
  private static final int MAX_RATE_RATIO = 1000;

  /** With less of its power in the band, what the filter leaks of the rest would count. */
  private static final double MIN_SHARE_IN_BAND = 1e-5;

  /** A stride, in recorded samples, that meets every time between two samples equally often. */
  private static final double EVEN_STRIDE = (Math.sqrt(5) - 1) / 2;

  private record Request(String path, double sampleRate) {}

  /** Measuring reads the whole file, and a sweep asks again for every shard. */
  private static final Map<Request, Interferer> OPEN = new ConcurrentHashMap<>();

  private final SigmfFile file;

  /** Recorded samples for each of the stream's. */
  private final double ratio;

  private final RateConverter.@Nullable Filter filter;
  private final double power;

  /** Samples in order, which start again at the recording's end. */
  interface Samples {
    void read(long first, float[] values);
  }

  private Interferer(Request request) {
    file = new SigmfFile(Path.of(request.path));
    double recorded = meanPower(file::read, file.samples());
    if (file.samples() == 0 || recorded == 0) {
      throw file.refuse(file.samples() == 0 ? "has no samples" : "is all zeros");
    }
    if (!Double.isFinite(recorded)) {
      throw file.refuse("holds values that are not finite numbers; check its core:datatype");
    }
    ratio = ratio(file, request.sampleRate);
    if (ratio == 1) {
      filter = null;
      power = recorded;
      return;
    }
    filter = RateConverter.Filter.of(ratio);
    double stride = Math.max(ratio, EVEN_STRIDE);
    // Several whole passes, if one is too short for its ends not to matter.
    long passes = (long) Math.ceil((double) BLOCK_SAMPLES * stride / (double) file.samples());
    long count = Math.round((double) (passes * file.samples()) / stride);
    power = meanPower(new RateConverter(file, filter, stride)::read, count);
    if (power < MIN_SHARE_IN_BAND * recorded) {
      throw file.refuse(
          "has next to no power within the band of a stream of "
              + Numbers.show(request.sampleRate)
              + " samples a second; shift it in frequency, or raise stream.sample_rate");
    }
  }

  /**
   * Opens and measures a recording.
   *
   * @throws backchannel.coding.BadInputException if it cannot serve
   */
  static Interferer open(String path, double sampleRate) {
    return OPEN.computeIfAbsent(new Request(path, sampleRate), Interferer::new);
  }

  private static double ratio(SigmfFile file, double sampleRate) {
    double ratio = file.sampleRate() / sampleRate;
    if (Double.isNaN(ratio) || Math.abs(ratio - 1) <= RATE_TOLERANCE) {
      return 1;
    }
    if (ratio > MAX_RATE_RATIO || ratio < 1.0 / MAX_RATE_RATIO) {
      throw file.refuse(
          "has a core:sample_rate of %s, which is not within a factor of %d of stream.sample_rate; resample it first"
              .formatted(Numbers.show(file.sampleRate()), MAX_RATE_RATIO));
    }
    return ratio;
  }

  private static double meanPower(Samples source, long samples) {
    float[] values = new float[2 * BLOCK_SAMPLES];
    double energy = 0;
    for (long first = 0; first < samples; first += BLOCK_SAMPLES) {
      source.read(first, values);
      int count = 2 * (int) Math.min(BLOCK_SAMPLES, samples - first);
      for (int i = 0; i < count; i++) {
        energy += (double) values[i] * values[i];
      }
    }
    return energy / (double) samples;
  }

  /** The samples at the stream's rate, for one thread. */
  Samples newReader() {
    return filter == null ? file::read : new RateConverter(file, filter, ratio)::read;
  }

  /** How many of those one pass through the recording gives. */
  long samples() {
    return (long) Math.ceil((double) file.samples() / ratio);
  }

  /** Their mean power. */
  double power() {
    return power;
  }
}
