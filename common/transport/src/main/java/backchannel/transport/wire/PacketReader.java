package backchannel.transport.wire;

import backchannel.phy.slot.HeaderLog;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;

/** Finds the packets of one stream in bytes, however they are cut, and checks their headers. */
final class PacketReader {
  private final Hop hop;
  private final Packets packets;
  private final int prologueBytes;
  private final HeaderLog headers;
  private final SlotAssembler assembler;
  private final byte[] packet;
  private final ByteBuffer fields;
  private int have;
  private int need;

  PacketReader(Hop hop, Packets packets, HeaderLog headers, SlotAssembler assembler) {
    this.packets = packets;
    this.headers = headers;
    prologueBytes = packets.prologueBytes();
    need = prologueBytes;
    this.hop = hop;
    this.assembler = assembler;
    packet = new byte[packets.bytes(packets.samplesIn(0))];
    fields = ByteBuffer.wrap(packet);
  }

  /** Takes the next bytes of a stream. */
  void bytes(ByteBuf in) {
    while (in.isReadable()) {
      int count = Math.min(need - have, in.readableBytes());
      in.readBytes(packet, have, count);
      have += count;
      if (have == prologueBytes) {
        need = length();
      }
      if (have == need) {
        int length = need;
        have = 0;
        need = prologueBytes;
        deliver(length);
      }
    }
  }

  /** Takes what should be exactly one packet. */
  void datagram(ByteBuf in) {
    int length = in.readableBytes();
    if (length < prologueBytes || length > packet.length) {
      throw new BadPacketException("a datagram of " + length + " bytes");
    }
    in.readBytes(packet, 0, length);
    if (length() != length) {
      throw new BadPacketException("a datagram that is not as long as its header says");
    }
    deliver(length);
  }

  private int length() {
    int samples = Vita49.samples(fields.getInt(0), packets.slotHeaders());
    int length = packets.bytes(samples);
    if (samples < 0 || length > packet.length || fields.getInt(4) != hop.streamId) {
      throw new BadPacketException(String.format("a packet that starts %016x", fields.getLong(0)));
    }
    return length;
  }

  private void deliver(int length) {
    long firstSample = fields.getLong(prologueBytes - Long.BYTES);
    if (packets.slotHeaders()) {
      headers.put(firstSample / packets.slotSamples(), fields.getInt(8));
    }
    assembler.packet(firstSample, packet, (length - prologueBytes) / Vita49.SAMPLE_BYTES);
  }
}
