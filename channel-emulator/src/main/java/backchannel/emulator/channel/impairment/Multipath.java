package backchannel.emulator.channel.impairment;

import backchannel.coding.signal.Resampler;
import backchannel.coding.theory.Decibels;
import backchannel.experiment.Impairments;
import backchannel.phy.slot.SlotSink;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.math3.stat.descriptive.moment.Mean;
import org.jspecify.annotations.Nullable;

/**
 * The sum of delayed copies of the signal, each with a gain and perhaps a fading of its own. Blocks
 * must come in order, and a lost one leaves no echo.
 *
 * <p>A delay between two samples is interpolated from later ones too. If there is any such, a far
 * end that finds the timing gets every path {@link Resampler#REACH} samples later. For one that is
 * given the timing, each block waits for the next instead.
 */
final class Multipath implements SlotSink {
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
  private final float[] output;
  private final boolean waits;
  private long lastLost = -1;

  /**
   * Takes the paths, of which {@code fadings} gives each one's by its number.
   *
   * @param meanGainDb what their gains are relative to
   * @param keepsTiming whether a path with no delay must leave each sample in its place
   */
  Multipath(
      List<Impairments.Echo> paths,
      double meanGainDb,
      double sampleRate,
      int blockSamples,
      boolean keepsTiming,
      IntFunction<@Nullable Fading> fadings,
      SlotSink next) {
    this.blockSamples = blockSamples;
    this.next = next;
    double[] delays = paths.stream().mapToDouble(path -> path.delaySamples(sampleRate)).toArray();
    boolean interpolates = Arrays.stream(delays).anyMatch(delay -> delay != Math.rint(delay));
    waits = interpolates && keepsTiming;
    int lag = interpolates ? Math.max(Resampler.REACH, waits ? blockSamples : 0) : 0;
    rays = new Ray[delays.length];
    for (int i = 0; i < rays.length; i++) {
      int whole = (int) Math.ceil(delays[i]);
      Gain gain = new Gain(paths.get(i).gainDb() - meanGainDb, paths.get(i).phaseDeg());
      rays[i] = new Ray(whole + lag, whole - delays[i], gain, fadings.apply(i));
    }
    heldSamples = Arrays.stream(rays).mapToInt(Ray::back).max().orElseThrow() + Resampler.REACH;
    input = new float[2 * (heldSamples + blockSamples)];
    copy = new float[2 * blockSamples];
    output = new float[2 * blockSamples];
    double[] powers = paths.stream().mapToDouble(path -> Decibels.fromDb(path.gainDb())).toArray();
    meanDelaySamples = (int) Math.round(new Mean().evaluate(delays, powers)) + (waits ? 0 : lag);
  }

  /** How much later in its block the signal's power leaves, on average. */
  int meanDelaySamples() {
    return meanDelaySamples;
  }

  @Override
  public void slot(long index, float[] samples) {
    System.arraycopy(samples, 0, input, 2 * heldSamples, samples.length);
    give(index, false);
  }

  @Override
  public void lost(long index) {
    Arrays.fill(input, 2 * heldSamples, input.length, 0);
    give(index, true);
  }

  private void give(long taken, boolean lost) {
    long index = waits ? taken - 1 : taken;
    if (index >= 0) {
      if (waits ? index == lastLost : lost) {
        next.lost(index);
      } else {
        addRays(index * blockSamples);
        next.slot(index, output);
      }
    }
    lastLost = lost ? taken : lastLost;
    System.arraycopy(input, output.length, input, 0, 2 * heldSamples);
  }

  private void addRays(long time) {
    Arrays.fill(output, 0);
    for (Ray ray : rays) {
      delay(ray);
      ray.gain.apply(time, copy);
      if (ray.fading != null) {
        ray.fading.apply(time, copy);
      }
      for (int i = 0; i < copy.length; i++) {
        output[i] += copy[i];
      }
    }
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
}
