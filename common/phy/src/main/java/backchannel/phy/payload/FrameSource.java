package backchannel.phy.payload;

import backchannel.phy.slot.Written;
import java.util.List;

/** Gives the transmitter the information bits of each frame, in frame order. */
public interface FrameSource {
  /** Whether it has something for the next group. Only the adaptive schedule can wait for that. */
  default boolean ready() {
    return true;
  }

  void fill(long frame, byte[] info);

  /** Tells the journal its last counts, once the stream has stopped. For any thread. */
  default void stop() {}

  /** Learns the fate of the frames before this one: those listed failed, and the others arrived. */
  default void acknowledge(long frames, List<Long> failed) {}

  /** Learns how far the sink has got, which a pipe must not run too far ahead of. */
  default void written(Written written) {}

  /** What {@link FrameSink#commit} is to find, once all has been sent. */
  default String digest() {
    return "";
  }
}
