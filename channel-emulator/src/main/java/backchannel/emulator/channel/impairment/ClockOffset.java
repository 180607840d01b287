package backchannel.emulator.channel.impairment;

import static backchannel.coding.signal.Resampler.REACH;

import backchannel.coding.signal.Resampler;
import backchannel.phy.slot.SlotSink;
import java.util.Arrays;

/**
 * A far end whose sample clock runs fast, so that it takes more samples than were sent. They leave
 * in blocks of the same size, numbered anew. Blocks must come in order, and one that draws on a
 * lost block is lost.
 */
final class ClockOffset implements SlotSink {
  private final SlotSink next;
  private final int blockSamples;
  private final boolean bounded;

  /** Output sample n lies at input time n - n·shortfall. */
  private final double shortfall;

  /** The end of the previous block, then the latest. */
  private final float[] input;

  private final float[] output;
  private long taken;
  private long made;
  private long given;
  private int filled;
  private long lostUntil = Long.MIN_VALUE;
  private boolean spoiled;

  /**
   * With {@code bounded}, a block is dropped or missed whenever the drift adds up to one, as in a
   * buffer that overflows or runs dry. A far end that counts blocks then stays in step.
   */
  ClockOffset(double ppm, int blockSamples, boolean bounded, SlotSink next) {
    this.bounded = bounded;
    this.next = next;
    this.blockSamples = blockSamples;
    shortfall = ppm / (1e6 + ppm);
    input = new float[2 * (2 * REACH + blockSamples)];
    output = new float[2 * blockSamples];
  }

  @Override
  public void slot(long index, float[] samples) {
    System.arraycopy(samples, 0, input, 4 * REACH, 2 * blockSamples);
    resample();
  }

  @Override
  public void lost(long index) {
    Arrays.fill(input, 4 * REACH, input.length, 0);
    lostUntil = taken + blockSamples;
    resample();
  }

  private void resample() {
    long first = taken - 2 * REACH;
    taken += blockSamples;
    while (true) {
      long n = made * blockSamples + filled;
      double shift = -shortfall * (double) n;
      double whole = Math.floor(shift);
      long sample = n + (long) whole;
      if (sample + REACH >= taken) {
        break;
      }
      spoiled |= sample - (REACH - 1) < lostUntil;
      Resampler.interpolate(input, (int) (sample - first), shift - whole, output, 2 * filled);
      if (++filled == blockSamples) {
        give();
      }
    }
    System.arraycopy(input, 2 * blockSamples, input, 0, 4 * REACH);
    if (bounded && given < taken / blockSamples - 2) {
      next.lost(given++);
    }
  }

  private void give() {
    if (!bounded || given < taken / blockSamples) {
      if (spoiled) {
        next.lost(given++);
      } else {
        next.slot(given++, output);
      }
    }
    made++;
    filled = 0;
    spoiled = false;
  }
}
