package backchannel.emulator.channel.medium;

import backchannel.coding.theory.Decibels;

/**
 * Scales samples on their way into a medium, and back as they return, so that a medium with no gain
 * of its own changes nothing. It counts those that a converter with a full scale of 1 would clip.
 */
final class OutputLevel {
  private final float amplitude;
  private volatile long clipped;

  OutputLevel(double levelDb) {
    amplitude = (float) Math.sqrt(Decibels.fromDb(levelDb));
  }

  float amplitude() {
    return amplitude;
  }

  void apply(float[] samples) {
    long count = clipped;
    for (int i = 0; i < samples.length; i += 2) {
      samples[i] *= amplitude;
      samples[i + 1] *= amplitude;
      count += Math.max(Math.abs(samples[i]), Math.abs(samples[i + 1])) > 1 ? 1 : 0;
    }
    clipped = count;
  }

  void undo(float[] samples) {
    for (int i = 0; i < samples.length; i++) {
      samples[i] /= amplitude;
    }
  }

  long clipped() {
    return clipped;
  }
}
