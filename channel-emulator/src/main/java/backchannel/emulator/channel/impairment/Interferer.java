package backchannel.emulator.channel.impairment;

import backchannel.emulator.channel.recording.SigmfFile;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A recording that serves as interference, and its mean power. */
public record Interferer(SigmfFile file, double power) {
  private static final int BLOCK_SAMPLES = 4096;

  /** Measuring reads the whole file, and a sweep asks again for every shard. */
  private static final Map<String, Interferer> OPEN = new ConcurrentHashMap<>();

  /**
   * Opens and measures a recording.
   *
   * @throws backchannel.coding.BadInputException if it cannot serve
   */
  public static Interferer open(String path) {
    return OPEN.computeIfAbsent(path, name -> measure(new SigmfFile(Path.of(name))));
  }

  private static Interferer measure(SigmfFile file) {
    float[] values = new float[2 * BLOCK_SAMPLES];
    double energy = 0;
    for (long first = 0; first < file.samples(); first += BLOCK_SAMPLES) {
      file.read(first, values);
      int count = 2 * (int) Math.min(BLOCK_SAMPLES, file.samples() - first);
      for (int i = 0; i < count; i++) {
        energy += (double) values[i] * values[i];
      }
    }
    if (!Double.isFinite(energy)) {
      throw file.refuse("holds values that are not finite numbers; check its core:datatype");
    }
    if (energy == 0) {
      throw file.refuse(file.samples() == 0 ? "has no samples" : "is all zeros");
    }
    return new Interferer(file, energy / (double) file.samples());
  }
}
