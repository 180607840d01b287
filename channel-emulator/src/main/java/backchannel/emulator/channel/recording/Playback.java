package backchannel.emulator.channel.recording;

import backchannel.phy.slot.SlotSink;
import backchannel.transport.wire.Hop;
import java.nio.file.Files;
import java.nio.file.Path;

/** Gives the blocks of a recorded track again, lost ones included. */
public final class Playback {
  private final SigmfFile file;
  private final TrackMeta meta;
  private final float[] samples;
  private long next;

  /** Opens a track, which must have blocks of this size. */
  public Playback(Path folder, Hop track, int blockSamples) {
    file = new SigmfFile(folder.resolve(track.label()));
    meta = TrackMeta.of(file);
    if (meta.blockSamples() != blockSamples) {
      throw file.refuse("does not belong to the experiment in its folder");
    }
    samples = new float[2 * blockSamples];
  }

  public static boolean exists(Path folder, Hop track) {
    return Files.exists(folder.resolve(track.label() + SigmfFile.META));
  }

  /**
   * Gives the next block.
   *
   * @throws backchannel.coding.BadInputException if the recording lacks it
   */
  public void giveNext(SlotSink sink) {
    long block = next++;
    if (meta.gaps().contains(block)) {
      throw file.refuse(
          "has a gap at sample " + meta.startOf(block) + ", so the run cannot be decoded again");
    }
    if (meta.startOf(block + 1) > file.samples()) {
      throw file.refuse("ends at sample " + file.samples() + ", before the run does");
    }
    if (meta.lost().contains(block)) {
      sink.lost(block);
    } else {
      file.read(meta.startOf(block), samples);
      sink.slot(block, samples);
    }
  }
}
