package backchannel.phy.waveform;

import backchannel.phy.slot.SlotSink;
import java.util.Arrays;

/**
 * Puts a slot's symbols among the pilots. A block starts and ends in the middle of a preamble, so
 * the pulses that cross its edges are known ones: no slot waits for the next, or is lost with it. A
 * turn is its own segments and no more, so it begins in the block before its first slot.
 */
final class PilotModulator implements SlotSink, Attenuator {
  /** The symbols of a slot's first preamble that lie in the block before. */
  static final int EARLY_SYMBOLS = PilotLayout.PREAMBLE / 2;

  private final PilotLayout layout;
  private final SlotSink wire;
  private final Pulse pulse;

  /** The slot's segments, then the next preamble. */
  private final float[] symbols;

  private final float[] samples;
  private final float[] turned;
  private double level = 1;
  private double laterLevel = 1;

  PilotModulator(PilotLayout layout, int samplesPerSymbol, SlotSink wire) {
    this.layout = layout;
    this.wire = wire;
    pulse = new Pulse(samplesPerSymbol, layout.segments * layout.segmentSymbols);
    turned = new float[layout.equalizerTaps == 0 ? 0 : 2 * layout.slotData];
    int slotValues = 2 * layout.segments * layout.segmentSymbols;
    symbols = new float[slotValues + 2 * PilotLayout.PREAMBLE];
    samples = new float[slotValues * samplesPerSymbol];
  }

  @Override
  public void slot(long index, float[] data) {
    int slotValues = symbols.length - 2 * PilotLayout.PREAMBLE;
    boolean onAir = layout.turn.onAir(index * layout.segments);
    boolean nextOnAir = layout.turn.onAir((index + 1) * layout.segments);
    if (onAir) {
      QuarterTurns.apply(index, 1, data, turned);
      for (int segment = 0; segment < layout.segments; segment++) {
        placeData(segment, turned.length == 0 ? data : turned);
        placePilots(segment, PilotLayout.signs(index * layout.segments + segment));
      }
    } else {
      Arrays.fill(symbols, 0, slotValues, 0);
    }
    if (nextOnAir) {
      System.arraycopy(layout.pilots, 0, symbols, slotValues, 2 * PilotLayout.PREAMBLE);
    } else {
      Arrays.fill(symbols, slotValues, symbols.length, 0);
    }
    attenuate(0, slotValues, level);
    attenuate(slotValues, symbols.length, laterLevel);
    level = laterLevel;
    if (onAir || nextOnAir) {
      pulse.shape(symbols, EARLY_SYMBOLS, samples);
    } else {
      Arrays.fill(samples, 0);
    }
    wire.slot(index, samples);
  }

  @Override
  public void lost(long index) {
    slot(index, layout.marker);
  }

  @Override
  public double level() {
    return level;
  }

  @Override
  public void setLaterLevel(double power) {
    laterLevel = power;
  }

  private void attenuate(int from, int to, double power) {
    if (power < 1) {
      float factor = (float) Math.sqrt(power);
      for (int i = from; i < to; i++) {
        symbols[i] *= factor;
      }
    }
  }

  private void placeData(int segment, float[] data) {
    int from = 2 * segment * layout.segmentData;
    for (int pilot = PilotLayout.PREAMBLE; pilot < layout.pilotPlaces.length; pilot++) {
      int place = layout.pilotPlaces[pilot - 1] + 1;
      int at = 2 * (segment * layout.segmentSymbols + place);
      int values = 2 * (layout.pilotPlaces[pilot] - place);
      int ofData = Math.max(0, Math.min(values, 2 * layout.slotData - from));
      System.arraycopy(data, Math.min(from, 2 * layout.slotData), symbols, at, ofData);
      // The marker also pads the last segment.
      System.arraycopy(layout.marker, from + ofData, symbols, at + ofData, values - ofData);
      from += values;
    }
  }

  private void placePilots(int segment, long signs) {
    for (int pilot = 0; pilot < layout.pilotPlaces.length; pilot++) {
      int at = 2 * (segment * layout.segmentSymbols + layout.pilotPlaces[pilot]);
      float sign = PilotLayout.sign(signs, pilot);
      symbols[at] = sign * layout.pilots[2 * pilot];
      symbols[at + 1] = sign * layout.pilots[2 * pilot + 1];
    }
  }
}
