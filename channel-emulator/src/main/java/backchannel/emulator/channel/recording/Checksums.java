package backchannel.emulator.channel.recording;

import backchannel.coding.BadInputException;
import backchannel.experiment.document.Json;
import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.store.ResultFolder;
import backchannel.transport.wire.Hop;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Gives a run's tracks their {@code core:sha512}. That is a step of its own, after the result is
 * saved, so that it takes no time from the stream, and a long one can be cut short with no loss.
 */
public final class Checksums {
  private Checksums() {}

  /** Adds it to each track in the folder. A track is good without, so a failure is only a note. */
  public static void addTo(Path folder, Consumer<String> notes) {
    try {
      for (Hop track : Hop.values()) {
        if (Playback.exists(folder, track)) {
          add(StoredRecording.of(folder.resolve(track.label())));
        }
      }
    } catch (BadInputException | RunFailedException e) {
      notes.accept("The recordings are left without checksums. " + e.getMessage());
    }
  }

  private static void add(StoredRecording track) {
    if (track.meta().path("global") instanceof ObjectNode global) {
      global.put(SigmfFile.SHA512, track.dataset().sha512());
      ResultFolder.write(track.name(), Json.pretty(track.meta()) + "\n");
    }
  }
}
