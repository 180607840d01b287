package backchannel.transport.wire;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import io.netty.buffer.ByteBuf;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts slots into packets. A lost slot goes as its packets with no samples in them, so that the
 * next stage need not wait for it, and a missing packet always means one that was lost on this hop.
 */
final class SampleWriter implements SlotSink {
  private final Hop hop;
  private final Packets packets;
  private final HeaderLog headers;
  private final Consumer<ByteBuf> out;
  private final byte[] payload;
  private long sent;

  SampleWriter(Hop hop, Packets packets, HeaderLog headers, Consumer<ByteBuf> out) {
    this.headers = headers;
    this.hop = hop;
    this.packets = packets;
    this.out = out;
    payload = new byte[packets.samplesIn(0) * Vita49.SAMPLE_BYTES];
  }

  @Override
  public void slot(long index, float[] samples) {
    write(index, samples);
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
        SampleKernels.INSTANCE.pack(samples, 2 * first, 2 * count, payload, 0);
      }
      ByteBuf bytes =
          Sockets.ALLOCATOR
              .directBuffer(packets.prologueBytes() + count * Vita49.SAMPLE_BYTES)
              .writeInt(Vita49.header(sent++, count, packets.slotHeaders()))
              .writeInt(hop.streamId);
      if (packets.slotHeaders()) {
        bytes.writeInt(headers.get(slot));
      }
      out.accept(
          bytes
              .writeLong(slot * packets.slotSamples() + first)
              .writeBytes(payload, 0, count * Vita49.SAMPLE_BYTES));
    }
  }

  long packetsSent() {
    return sent;
  }
}
