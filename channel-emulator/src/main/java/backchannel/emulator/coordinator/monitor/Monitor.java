package backchannel.emulator.coordinator.monitor;

import backchannel.experiment.LinkSetting;
import backchannel.experiment.result.Result;
import backchannel.experiment.result.Role;
import backchannel.experiment.result.RunObserver;
import backchannel.phy.design.LinkDesign;
import backchannel.transport.control.Message;
import backchannel.transport.wire.Hop;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Someone who watches a run, and may tune it. Calls come from the coordinator's thread, and must
 * not block.
 */
public interface Monitor extends RunObserver, AutoCloseable {
  /** No one. The stream is then not tapped at all. */
  Monitor NONE = new Monitor() {};

  /** Whether it may change the setting. */
  default boolean tunes() {
    return false;
  }

  /** Whether anyone is looking now. Samples and constellations are taken only then. */
  default boolean watched() {
    return false;
  }

  /** Takes the setting that was last asked for, if one has been since the last call. */
  default @Nullable LinkSetting requested() {
    return null;
  }

  /** Hears what is to be run, before the ends have joined. */
  default void planned(LinkDesign link) {}

  /**
   * Hears that the run is about to warm up, with a link that may differ from the plan in its stop.
   */
  default void begun(LinkDesign link) {}

  /** Hears that an end has joined, or with null that it has left. */
  default void endChanged(Role end, Result.@Nullable Process process) {}

  /**
   * Hears the setting that new frames will have, and why it is not the one asked for, if it is not.
   */
  default void tuned(LinkSetting setting, @Nullable String refusal) {}

  /** Hears why each end that has no lock has none. The list is empty once both have it. */
  default void unlocked(List<String> diagnoses) {}

  default void constellation(Message.Constellation constellation) {}

  /** Takes consecutive samples, with I and Q interleaved. The array is its own. */
  default void samples(Hop hop, float[] samples) {}

  default void finished(Result result) {}

  @Override
  default void close() {}
}
