package backchannel.emulator.channel.impairment;

import backchannel.coding.signal.Seeds;

/**
 * Adds a recording, over and over. The seed picks where it starts, so that the shards of a sweep
 * meet all of it.
 */
final class Interference implements Impairment {
  private final Interferer.Samples source;
  private final double scale;
  private final long start;
  private final float[] recorded;

  Interference(Interferer source, double power, int blockSamples, long seed, int stream) {
    this.source = source.newReader();
    scale = Math.sqrt(power / source.power());
    start = Math.floorMod(Seeds.derive(seed, stream, 0), source.samples());
    recorded = new float[2 * blockSamples];
  }

  @Override
  public void apply(long time, float[] samples) {
    source.read(start + time, recorded);
    for (int i = 0; i < samples.length; i++) {
      samples[i] += (float) (scale * recorded[i]);
    }
  }
}
