package backchannel.emulator.live;

import backchannel.link.Link;
import backchannel.link.Role;
import backchannel.link.control.Message;
import backchannel.link.result.Result;
import backchannel.link.result.RunObserver;
import backchannel.link.tuning.LinkSetting;
import backchannel.link.wire.Hop;
import org.jspecify.annotations.Nullable;

/**
 * Someone who watches a run, and may tune it. Calls come from the conducting thread, and must not
 * block.
 */
public interface Console extends RunObserver, AutoCloseable {
  /** No one. The stream is then not tapped at all. */
  Console NONE = new Console() {};

  /** Whether it may change the setting. */
  default boolean tunes() {
    return false;
  }

  /** Whether anyone is looking now. Samples and constellations are taken only then. */
  default boolean watched() {
    return false;
  }

  /** Takes the setting that was last asked for, if one has been since the last call. */
  default @Nullable LinkSetting wish() {
    return null;
  }

  /** Hears what is to be run, before the ends have joined. */
  default void planned(Link link) {}

  /**
   * Hears that the run is about to warm up, with a link that may differ from the plan in its stop.
   */
  default void begun(Link link) {}

  /** Hears that an end has joined, or with null that it has left. */
  default void seated(Role end, Result.@Nullable Process process) {}

  /**
   * Hears the setting that new frames will have, and why it is not the one wished, if it is not.
   */
  default void tuned(LinkSetting setting, @Nullable String refusal) {}

  default void constellation(Message.Constellation constellation) {}

  /** Takes consecutive samples, with I and Q interleaved. The array is its own. */
  default void samples(Hop hop, float[] samples) {}

  default void finished(Result result) {}

  @Override
  default void close() {}
}
