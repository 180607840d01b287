package backchannel.receiver;

import org.jspecify.annotations.Nullable;

/** Where finished groups go to be decoded. */
public interface EstimateSink {
  /** Room for a group, or null if the decoder has no time for one more. */
  @Nullable Estimates claim();

  /** Hands over what was claimed, now filled. */
  void publish(Estimates estimates);
}
