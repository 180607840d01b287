package backchannel.phy.slot;

import org.jspecify.annotations.Nullable;

/**
 * Where an end's samples leave and arrive. Samples carry their time: slot n begins at sample n ×
 * {@link StreamFormat#slotSamples} of its stream. It belongs to the thread that handles samples.
 */
public interface Port {
  /** Takes the slots to send. They leave at the next {@link #flush}, together. */
  SlotSink output();

  void flush();

  /** The clock by which to send, if the port has one of its own. */
  default @Nullable SlotClock clock() {
    return null;
  }

  /**
   * Says whether the latest slots came at the stream's true pace, which a radio follows if its own
   * clock does not lead. Until they first do, it is silent.
   */
  default void paced(boolean steady) {}

  /**
   * Says at which sample of the input the latest slot that was heard began. In half duplex the
   * receiver's radio times its turns by that, and is silent without it.
   */
  default void heard(long slot, double sample) {}

  /** Whether the medium is keeping up with what is sent. */
  boolean writable();

  /** Stops or resumes reading, where that can make the sender wait. */
  void reading(boolean on);

  /** Where it finds the header of each slot that it sends, if headers travel beside the samples. */
  HeaderLog headersOut();

  /** Where it leaves the header of each slot that arrives, before it hands the slot on. */
  HeaderLog headersIn();
}
