package backchannel.phy.slot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.experiment.document.Json;
import backchannel.experiment.result.SentSignal;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SignalMeterTest {
  private static final double RATE = 1e6;

  /** A slot of a tone that runs on from slot to slot, this many of the 256 bins up. */
  private static float[] tone(long slot, int samples, double bins) {
    float[] values = new float[2 * samples];
    for (int n = 0; n < samples; n++) {
      double phase = 2 * Math.PI * bins / 256 * (slot * samples + n);
      values[2 * n] = (float) Math.cos(phase);
      values[2 * n + 1] = (float) Math.sin(phase);
    }
    return values;
  }

  private static double at(SignalMeter meter, int bin) {
    return meter.reading().spectrumDb().get(128 + bin);
  }

  @Test
  void whiteNoiseIsFlatAndOccupies99PercentOfTheSampleRate() {
    SignalMeter meter = new SignalMeter(slot -> true, RATE, SlotSink.NOWHERE);
    SplittableRandom random = new SplittableRandom(3);
    float[] samples = new float[2000];
    for (int slot = 0; slot < 1000; slot++) {
      for (int i = 0; i < samples.length; i++) {
        samples[i] = (float) random.nextGaussian();
      }
      meter.slot(slot, samples);
    }
    SentSignal reading = meter.reading();
    // A mean of 512 transforms scatters by 0.19 dB, and 256 bins show that scatter to 0.01 dB.
    assertThat(reading.spectrumDb()).hasSize(256);
    assertThat(Math.sqrt(reading.spectrumDb().stream().mapToDouble(db -> db * db).sum() / 256))
        .isLessThan(0.23);
    assertThat(reading.occupiedBandwidthHz()).isCloseTo(0.99 * RATE, within(0.002 * RATE));
    assertThat(Json.compact(reading)).hasSizeLessThan(2000);
  }

  /** Two tones of equal power: one takes the first half of the run, or every other slot. */
  @Test
  void earlyAndLateSlotsAndEveryRoundWeighTheSame() {
    SignalMeter halves = new SignalMeter(slot -> true, RATE, SlotSink.NOWHERE);
    SignalMeter turns = new SignalMeter(slot -> true, RATE, SlotSink.NOWHERE);
    float[] up = tone(0, 256, 40);
    float[] down = tone(0, 256, -20);
    for (int slot = 0; slot < 16_000; slot++) {
      halves.slot(slot, slot < 8000 ? up : down);
      turns.slot(slot, slot % 2 == 0 ? up : down);
    }
    // A Hann window leaves two thirds of a tone in its own bin.
    double half = 10 * Math.log10(256 / 2.0 * 2 / 3);
    assertThat(List.of(at(halves, 40), at(halves, -20), at(turns, 40), at(turns, -20)))
        .allMatch(db -> Math.abs(db - half) < 0.7);
  }

  @Test
  void shortSlotsWithIdleAndLostOnesBetweenShowNoSplatter() {
    SignalMeter meter = new SignalMeter(slot -> slot % 3 == 0, RATE, SlotSink.NOWHERE);
    for (int slot = 0; slot < 500; slot++) {
      if (slot % 17 == 0) {
        meter.lost(slot);
      } else {
        meter.slot(slot, tone(slot, 100, 40.3));
      }
    }
    assertThat(at(meter, 40)).isGreaterThan(20);
    assertThat(at(meter, -40)).isLessThan(-80);
  }

  @Test
  void idleSlotsAndSilenceGiveNoFigures() {
    SignalMeter meter = new SignalMeter(slot -> slot > 0, RATE, SlotSink.NOWHERE);
    meter.slot(0, tone(0, 1000, 10));
    assertThat(meter.reading()).isEqualTo(SentSignal.NONE);
    meter.slot(1, new float[2000]);
    assertThat(meter.reading()).isEqualTo(SentSignal.NONE);
  }
}
