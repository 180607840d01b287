package backchannel.phy.slot;

/**
 * Takes a stream of complex samples, one slot at a time. Each slot gets exactly one call. Slots
 * come in order, except over UDP to a stage that has not asked for order.
 */
public interface SlotSink {
  /** Throws every slot away. */
  SlotSink NOWHERE =
      new SlotSink() {
        @Override
        public void slot(long index, float[] samples) {}

        @Override
        public void lost(long index) {}
      };

  /** Takes a slot: I and Q interleaved. The array is lent for this call, and may be overwritten. */
  void slot(long index, float[] samples);

  /**
   * Is shown the first {@code count} samples of the slot that it takes next, which a radio has so
   * far. It may begin on them, and must not change them.
   */
  default void arriving(float[] samples, int count) {}

  /** Learns that a slot will never come. */
  void lost(long index);
}
