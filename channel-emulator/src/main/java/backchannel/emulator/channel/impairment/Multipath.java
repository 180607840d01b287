package backchannel.emulator.channel.impairment;

import backchannel.coding.theory.Decibels;
import backchannel.experiment.Impairments;
import backchannel.phy.slot.SlotSink;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The sum of delayed copies of the signal, each with a gain and perhaps a fading of its own. Blocks
 * must come in order, and a lost one leaves no echo.
 *
 * <p>A delay between two samples is interpolated from later ones too. So if there is any such,
 * every path is {@link Resampler#REACH} samples later than it says.
 */
final class Multipath implements SlotSink {
  /** A nanosecond's rounding must not make a whole delay a fractional one. */
  private static final double WHOLE_SAMPLES = 1e-3;

  /** Its value lies {@code fraction} after the sample that is {@code back} before its own time. */
  private record Ray(int back, double fraction, Gain gain, @Nullable Fading fading) {}

  private final Ray[] rays;
  private final int blockSamples;
  private final int heldSamples;
  private final int meanDelaySamples;
  private final SlotSink next;

  /** The end of the previous block, then the latest. */
  private final float[] input;

  private final float[] copy;

  /** {@code fadings} gives each path's, by its number. */
  Multipath(
      List<Impairments.Echo> paths,
      double sampleRate,
      int blockSamples,
      IntFunction<@Nullable Fading> fadings,
      SlotSink next) {
    this.blockSamples = blockSamples;
    this.next = next;
    double[] delays =
        paths.stream().mapToDouble(path -> samples(path.delayNanos() / 1e9 * sampleRate)).toArray();
    int lag =
        Arrays.stream(delays).allMatch(delay -> delay == Math.rint(delay)) ? 0 : Resampler.REACH;
    double totalDb =
        Decibels.toDb(paths.stream().mapToDouble(path -> Decibels.fromDb(path.gainDb())).sum());
    rays = new Ray[delays.length];
    for (int i = 0; i < rays.length; i++) {
      int whole = (int) Math.ceil(delays[i]);
      Gain gain = new Gain(paths.get(i).gainDb() - totalDb, paths.get(i).phaseDeg());
      rays[i] = new Ray(whole + lag, whole - delays[i], gain, fadings.apply(i));
    }
    double mean = 0;
    for (int i = 0; i < rays.length; i++) {
      mean += (delays[i] + lag) * Decibels.fromDb(paths.get(i).gainDb() - totalDb);
    }
    meanDelaySamples = (int) Math.round(mean);
    heldSamples = Arrays.stream(rays).mapToInt(Ray::back).max().orElseThrow() + Resampler.REACH;
    input = new float[2 * (heldSamples + blockSamples)];
    copy = new float[2 * blockSamples];
  }

  /** The delay of the signal's power, on average. */
  int meanDelaySamples() {
    return meanDelaySamples;
  }

  private static double samples(double delay) {
    return Math.abs(delay - Math.rint(delay)) < WHOLE_SAMPLES ? Math.rint(delay) : delay;
  }

  @Override
  public void slot(long index, float[] samples) {
    System.arraycopy(samples, 0, input, 2 * heldSamples, samples.length);
    Arrays.fill(samples, 0);
    for (Ray ray : rays) {
      delay(ray);
      ray.gain.apply(index * blockSamples, copy);
      if (ray.fading != null) {
        ray.fading.apply(index * blockSamples, copy);
      }
      for (int i = 0; i < copy.length; i++) {
        samples[i] += copy[i];
      }
    }
    System.arraycopy(input, samples.length, input, 0, 2 * heldSamples);
    next.slot(index, samples);
  }

  private void delay(Ray ray) {
    int first = heldSamples - ray.back;
    if (ray.fraction == 0) {
      System.arraycopy(input, 2 * first, copy, 0, copy.length);
      return;
    }
    for (int i = 0; i < blockSamples; i++) {
      Resampler.interpolate(input, first + i, ray.fraction, copy, 2 * i);
    }
  }

  @Override
  public void lost(long index) {
    Arrays.fill(input, 0, 2 * heldSamples, 0);
    next.lost(index);
  }
}
