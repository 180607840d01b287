package backchannel.phy.waveform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchedFilterTest {
  private static final int SYMBOLS = 300;

  /**
   * The pulse is flat at this many radians a symbol, so a tone comes out as it went in. Its span
   * wraps round the ring.
   */
  private static final double TONE = 1.5;

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 20", "2, -1600", "3, 300", "8, -50"})
  void aToneComesOutWithoutItsCarrierAtAnyClockOffset(int samplesPerSymbol, double ppm) {
    int block = 200 * samplesPerSymbol + 1;
    double carrier = 0.4;
    SampleRing ring = new SampleRing(samplesPerSymbol, block, block);
    for (int first = 0; first < 4 * block; first += block) {
      float[] samples = new float[2 * block];
      for (int i = 0; i < block; i++) {
        double angle = (carrier + TONE / samplesPerSymbol) * (first + i);
        samples[2 * i] = (float) Math.cos(angle);
        samples[2 * i + 1] = (float) Math.sin(angle);
      }
      ring.append(samples);
    }
    MatchedFilter filter = new MatchedFilter(ring, samplesPerSymbol, SYMBOLS + 1);
    double start = 2 * block + 0.37;
    double spacing = samplesPerSymbol * (1 + ppm * 1e-6);
    filter.load(start, start + SYMBOLS * spacing, new FrontEnd(), carrier * start, carrier);
    float[][] outputs = new float[2][SYMBOLS];
    float[][] slopes = new float[2][SYMBOLS];
    filter.read(start, spacing, SYMBOLS, outputs);
    filter.readSlopes(start, spacing, SYMBOLS, slopes);

    float[] one = new float[4];
    for (int i = 0; i < SYMBOLS; i++) {
      double time = start + i * spacing;
      double angle = TONE * time / samplesPerSymbol;
      assertThat((double) outputs[0][i]).isCloseTo(Math.cos(angle), within(0.01));
      assertThat((double) outputs[1][i]).isCloseTo(Math.sin(angle), within(0.01));
      assertThat((double) slopes[0][i]).isCloseTo(-TONE * Math.sin(angle), within(0.04));
      assertThat((double) slopes[1][i]).isCloseTo(TONE * Math.cos(angle), within(0.04));
      filter.readOne(time, one, 0);
      filter.readOneSlope(time, one, 1);
      assertThat(one).containsExactly(outputs[0][i], outputs[1][i], slopes[0][i], slopes[1][i]);
      filter.carrier(time, one);
      assertThat((double) one[0]).isCloseTo(Math.cos(carrier * time), within(0.01));
      assertThat((double) one[1]).isCloseTo(Math.sin(carrier * time), within(0.01));
    }
  }
}
