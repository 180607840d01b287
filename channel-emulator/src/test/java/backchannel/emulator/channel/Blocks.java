package backchannel.emulator.channel;

import backchannel.phy.slot.SlotSink;
import java.util.ArrayList;
import java.util.List;

/** Collects the blocks that a stage gives. A lost one is kept as zeros. */
public final class Blocks implements SlotSink {
  public final List<Long> indices = new ArrayList<>();
  public final List<Long> lost = new ArrayList<>();
  private final List<float[]> blocks = new ArrayList<>();
  private final int values;

  public Blocks(int blockSamples) {
    values = 2 * blockSamples;
  }

  /** Samples of a tone of power 1, from sample {@code first} on. */
  public static float[] tone(double cyclesPerSample, long first, int count) {
    float[] samples = new float[2 * count];
    for (int n = 0; n < count; n++) {
      double angle = 2 * Math.PI * cyclesPerSample * (double) (first + n);
      samples[2 * n] = (float) Math.cos(angle);
      samples[2 * n + 1] = (float) Math.sin(angle);
    }
    return samples;
  }

  @Override
  public void slot(long index, float[] samples) {
    indices.add(index);
    blocks.add(samples.clone());
  }

  @Override
  public void lost(long index) {
    lost.add(index);
    slot(index, new float[values]);
  }

  /** All the samples, end to end. */
  public float[] samples() {
    float[] all = new float[blocks.size() * values];
    for (int i = 0; i < blocks.size(); i++) {
      System.arraycopy(blocks.get(i), 0, all, i * values, values);
    }
    return all;
  }
}
