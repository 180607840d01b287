package backchannel.phy.waveform;

import static backchannel.phy.waveform.EqualizerOutput.FIRST;
import static backchannel.phy.waveform.PilotLayout.PREAMBLE;
import static backchannel.phy.waveform.TapHistory.TICKS;

import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.waveform.TapHistory.Measurement;
import java.util.Arrays;

/**
 * Undoes echoes that change within a segment. It takes the symbols as they leave the matched
 * filter, since any one path may fade. Filters are designed at a few times, and the weights move in
 * a straight line from each to the next.
 */
final class FadingEqualizer {
  /** Two designs are at most so far apart, in radians of the greatest Doppler shift. */
  private static final double MAX_RADIANS = 0.2;

  /** The weights stand still for so many symbols. */
  private static final int BLOCK = 32;

  private final PilotLayout layout;
  private final int taps;

  /** By phase, then real and imaginary: a segment's symbols, and the next one's first. */
  final float[][][] heard;

  final FadingResponse response;
  final EqualizerOutput output;

  private final MmseFilter[] filters = new MmseFilter[TICKS + 1];
  private final MmseFilter moving;
  private final ChannelResponse[] responses;
  private final double[] errors;
  private final double[] scales = new double[TICKS + 1];
  private final float[][] block = new float[2][BLOCK];
  private double expectedNoise;

  FadingEqualizer(PilotLayout layout, int phases) {
    this.layout = layout;
    taps = layout.equalizerTaps;
    heard = new float[phases][2][layout.segmentSymbols + PreambleFit.ROWS + BLOCK];
    response = new FadingResponse(layout, heard);
    output = new EqualizerOutput(layout);
    moving = new MmseFilter(taps, phases);
    Arrays.setAll(filters, tick -> new MmseFilter(moving));
    responses = new ChannelResponse[phases];
    Arrays.setAll(responses, phase -> new ChannelResponse(taps));
    errors = new double[phases];
  }

  /** That at the end of the last segment, at the symbols' own times. */
  ChannelResponse latest() {
    return responses[0];
  }

  /** Takes so many symbols of a phase, as real and imaginary, from the place {@code at} on. */
  void take(int phase, float[][] symbols, int count, int at) {
    System.arraycopy(symbols[0], 0, heard[phase][0], at, count);
    System.arraycopy(symbols[1], 0, heard[phase][1], at, count);
    int end = heard[phase][0].length;
    Arrays.fill(heard[phase][0], Math.max(at + count, layout.segmentSymbols), end, 0);
    Arrays.fill(heard[phase][1], Math.max(at + count, layout.segmentSymbols), end, 0);
  }

  /** Fills the output's estimates, by the response that has been estimated. */
  void equalize() {
    int step = TICKS;
    while (step > 1 && response.doppler() * step > MAX_RADIANS * TICKS) {
      step /= 2;
    }
    design(step);
    float[][] estimates = output.estimates;
    for (int at = 0; at < estimates[0].length; at += BLOCK) {
      int count = Math.min(BLOCK, estimates[0].length - at);
      double tick = (FIRST + at + (count - PREAMBLE) / 2.0) * TICKS / layout.segmentSymbols;
      int before = (int) tick / step * step;
      double share = (tick - before) / step;
      moving.mix(
          filters[before],
          (1 - share) * scales[before],
          filters[before + step],
          share * scales[before + step]);
      moving.apply(heard, FIRST + at, block);
      System.arraycopy(block[0], 0, estimates[0], at, count);
      System.arraycopy(block[1], 0, estimates[1], at, count);
    }
  }

  private void design(int step) {
    double meanSnr = 0;
    for (int tick = 0; tick <= TICKS; tick += step) {
      Measurement estimate = response.ticks[tick];
      for (int phase = 0; phase < responses.length; phase++) {
        System.arraycopy(estimate.re, phase * taps, responses[phase].re, 0, taps);
        System.arraycopy(estimate.im, phase * taps, responses[phase].im, 0, taps);
        errors[phase] = 0;
        for (int tap = 0; tap < taps; tap++) {
          errors[phase] += estimate.variances[phase * taps + tap];
        }
      }
      filters[tick].design(responses, errors, response.noise());
      meanSnr += shareOf(tick, step) * filters[tick].snr();
    }
    expectedNoise = 0;
    for (int tick = 0; tick <= TICKS; tick += step) {
      double snr = Math.max(filters[tick].snr(), GainCurve.DEEPEST_FADE * Math.min(1, meanSnr));
      scales[tick] = snr > 0 ? filters[tick].snr() / snr : 0;
      expectedNoise += shareOf(tick, step) / snr;
    }
  }

  private static double shareOf(int tick, int step) {
    return (tick % TICKS == 0 ? 0.5 : 1) * step / TICKS;
  }

  /** Finishes the output of a segment that was accepted. */
  void finish(long signs) {
    output.finish(signs, Math.min(expectedNoise, 1e6), 1 + 2 * response.leverage());
  }
}
