package backchannel.phy.waveform;

import java.util.Arrays;

/**
 * Gives a {@link Surveyor} only the loudest stretches of a stream in turns, wherever they lie. The
 * silence would make a signal look weak, and the zeros of an end that is sending would hide the
 * noise.
 */
final class TurnFinder {
  /** A turn need not begin where a block does, so each block is tried at so many shifts. */
  private static final int SHIFTS = 8;

  /** Stretches are alike within this ratio of powers. A weaker signal shows in no survey. */
  private static final double ALIKE = 1.25;

  private final SampleRing ring;
  private final Surveyor surveyor;
  private final float[] stretch;

  /** The energies of the pieces of the last two blocks, each about its own mean. */
  private final double[] pieces = new double[2 * SHIFTS];

  private double level;

  TurnFinder(SampleRing ring, Surveyor surveyor, int blockSamples) {
    this.ring = ring;
    this.surveyor = surveyor;
    stretch = new float[2 * blockSamples];
  }

  /** Takes the block that the ring has just been given. */
  void add(float[] block) {
    int count = stretch.length / 2;
    System.arraycopy(pieces, SHIFTS, pieces, 0, SHIFTS);
    for (int i = 0; i < SHIFTS; i++) {
      pieces[SHIFTS + i] = energy(block, count * i / SHIFTS, count * (i + 1) / SHIFTS);
    }
    double loudest = -1;
    int shift = 0;
    for (int first = SHIFTS; first > 0; first--) {
      double energy = 0;
      for (int i = first; i < first + SHIFTS; i++) {
        energy += pieces[i];
      }
      if (energy > loudest) {
        loudest = energy;
        shift = count * first / SHIFTS;
      }
    }
    if (surveyor.isEmpty() || loudest > ALIKE * level) {
      surveyor.clear();
      level = loudest;
    }
    if (loudest * ALIKE >= level) {
      ring.copy(ring.samples() - 2L * count + shift, count, stretch);
      surveyor.add(stretch);
    }
  }

  /** Lets a block pass that was not looked at. */
  void skip() {
    Arrays.fill(pieces, 0);
  }

  private static double energy(float[] block, int from, int to) {
    double re = 0;
    double im = 0;
    double energy = 0;
    for (int i = 2 * from; i < 2 * to; i += 2) {
      re += block[i];
      im += block[i + 1];
      energy += (double) block[i] * block[i] + (double) block[i + 1] * block[i + 1];
    }
    return energy - (re * re + im * im) / (to - from);
  }
}
