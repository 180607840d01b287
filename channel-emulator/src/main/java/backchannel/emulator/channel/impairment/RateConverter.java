package backchannel.emulator.channel.impairment;

import backchannel.coding.signal.Resampler;
import backchannel.emulator.channel.recording.SigmfFile;

/**
 * Reads a recording at another sample rate. It keeps what lies within 0.41 of the lower rate each
 * side of zero, and takes 70 dB off all that lies beyond 0.5, so nothing folds into the band. It
 * belongs to one thread.
 */
final class RateConverter {
  /** Samples of the lower rate, each side of a value, on which it depends. */
  private static final int REACH = 32;

  /** Twice the middle of the filter's slope, in cycles a sample of the lower rate. */
  private static final double BANDWIDTH = 0.91;

  private static final int STEPS = 4096;
  private static final int CHUNK_SAMPLES = 256;

  private final SigmfFile file;
  private final Filter filter;
  private final double stride;
  private final float[] recorded;

  /** The weights for each of {@code steps} + 1 times between two recorded samples. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Filter(int reach, int steps, float[] taps) {

    /** For a recording with {@code ratio} times the sample rate that is wanted. */
    static Filter of(double ratio) {
      double stretch = Math.max(1, ratio);
      int reach = (int) Math.ceil(REACH * stretch);
      int steps = (int) Math.ceil(STEPS / stretch);
      return new Filter(reach, steps, Resampler.taps(reach, steps, BANDWIDTH / stretch));
    }
  }

  /** Gives a value every {@code stride} recorded samples. */
  RateConverter(SigmfFile file, Filter filter, double stride) {
    this.file = file;
    this.filter = filter;
    this.stride = stride;
    recorded = new float[2 * ((int) Math.ceil(CHUNK_SAMPLES * stride) + 2 * filter.reach + 1)];
  }

  /** Fills {@code values} from value {@code first} on. The recording repeats. */
  void read(long first, float[] values) {
    long from = 0;
    for (int i = 0; i < values.length / 2; i++) {
      double time = (double) (first + i) * stride;
      long sample = (long) time;
      if (i % CHUNK_SAMPLES == 0) {
        from = sample;
        file.read(Math.floorMod(from - (filter.reach - 1), file.samples()), recorded);
      }
      int width = 2 * filter.reach;
      int row = width * (int) ((time - (double) sample) * filter.steps + 0.5);
      Resampler.weigh(filter.taps, row, width, recorded, 2 * (int) (sample - from), values, 2 * i);
    }
  }
}
