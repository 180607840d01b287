package backchannel.transport.wire;

/** How a slot is cut into packets. All but its last have {@code packetSamples}. */
public record Packets(int slotSamples, int packetSamples, boolean slotHeaders) {
  /** Keeps a packet within the 32 KiB that Netty's pool caches for each thread. */
  public static final int MOST_SAMPLES = 4000;

  private static final int IPV6_AND_UDP_HEADER_BYTES = 48;

  public Packets {
    if (slotSamples < 1 || packetSamples < 1 || packetSamples > MOST_SAMPLES) {
      throw new IllegalArgumentException("packets of " + packetSamples + " samples");
    }
  }

  /** The most samples in a datagram that is not fragmented. */
  public static int samplesWithin(int mtu, boolean slotHeaders) {
    return Math.min(
        MOST_SAMPLES,
        (mtu - IPV6_AND_UDP_HEADER_BYTES - Vita49.prologueBytes(slotHeaders))
            / Vita49.SAMPLE_BYTES);
  }

  /** The bytes before a packet's samples. */
  int prologueBytes() {
    return Vita49.prologueBytes(slotHeaders);
  }

  int perSlot() {
    return (slotSamples - 1) / packetSamples + 1;
  }

  /** The length of a packet of so many samples. */
  int bytes(int samples) {
    return prologueBytes() + samples * Vita49.SAMPLE_BYTES;
  }

  int samplesIn(int packet) {
    return Math.min(packetSamples, slotSamples - packet * packetSamples);
  }
}
