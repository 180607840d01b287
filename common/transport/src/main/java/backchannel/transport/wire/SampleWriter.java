package backchannel.transport.wire;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import java.nio.ByteBuffer;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts slots into packets. A lost slot goes as its packets with no samples in them, so that the
 * next stage need not wait for it, and a missing packet always means one that was lost on this hop.
 */
final class SampleWriter implements SlotSink {
  private final Hop hop;
  private final Packets packets;
  private final HeaderLog headers;
  private final ObjIntConsumer<byte[]> out;
  private final byte[] bytes;
  private final ByteBuffer fields;
  private long sent;
  private long flagPackets;

  /** {@code out} is lent each packet's bytes, with their number. */
  SampleWriter(Hop hop, Packets packets, HeaderLog headers, ObjIntConsumer<byte[]> out) {
    this.headers = headers;
    this.hop = hop;
    this.packets = packets;
    this.out = out;
    bytes = new byte[packets.bytes(packets.samplesIn(0))];
    fields = ByteBuffer.wrap(bytes);
  }

  @Override
  public void slot(long index, float[] samples) {
    while (headers.flags().has(index)) {
      writeFlags(index);
    }
    write(index, samples);
  }

  private void writeFlags(long slot) {
    int words = 0;
    fields.clear().position(packets.prologueBytes());
    for (; fields.hasRemaining() && headers.flags().has(slot); words++) {
      fields.putLong(headers.flags().take());
    }
    send(Vita49.flagsHeader(flagPackets++, words), slot, 0, words);
  }

  @Override
  public void lost(long index) {
    write(index, null);
  }

  private void write(long slot, float @Nullable [] samples) {
    for (int packet = 0; packet < packets.perSlot(); packet++) {
      int first = packet * packets.packetSamples();
      int count = 0;
      if (samples != null) {
        count = packets.samplesIn(packet);
        SampleKernels.INSTANCE.pack(samples, 2 * first, 2 * count, bytes, packets.prologueBytes());
      }
      send(Vita49.header(sent++, count, packets.slotHeaders()), slot, first, count);
    }
  }

  /** Puts the prologue before a payload that is in place. */
  private void send(int header, long slot, int firstSample, int samples) {
    fields.clear().putInt(header).putInt(hop.streamId);
    if (packets.slotHeaders()) {
      fields.putInt(headers.get(slot));
    }
    fields.putLong(slot * packets.slotSamples() + firstSample);
    out.accept(bytes, packets.bytes(samples));
  }

  long packetsSent() {
    return sent;
  }
}
