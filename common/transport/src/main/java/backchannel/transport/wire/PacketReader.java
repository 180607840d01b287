package backchannel.transport.wire;

import backchannel.phy.slot.HeaderLog;
import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Finds the packets of some streams in bytes, however they are cut, and checks their headers. */
final class PacketReader {

  private final Packets packets;
  private final int prologueBytes;
  private final List<Stream> streams = new ArrayList<>();
  private final byte[] packet;
  private final ByteBuffer fields;
  private int have;
  private int need;

  private record Stream(Hop hop, HeaderLog headers, SlotAssembler assembler) {}

  PacketReader(Hop hop, Packets packets, HeaderLog headers, SlotAssembler assembler) {
    this.packets = packets;
    prologueBytes = packets.prologueBytes();
    need = prologueBytes;
    add(hop, headers, assembler);
    packet = new byte[packets.bytes(packets.samplesIn(0))];
    fields = ByteBuffer.wrap(packet);
  }

  /** Takes that stream's packets too. */
  void add(Hop hop, HeaderLog headers, SlotAssembler assembler) {
    streams.add(new Stream(hop, headers, assembler));
  }

  /** Takes the next bytes of a connection. */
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
    if (samples < 0 || length > packet.length) {
      throw badPacket();
    }
    var unused = stream();
    return length;
  }

  private Stream stream() {
    for (int i = 0; i < streams.size(); i++) {
      if (streams.get(i).hop.streamId == fields.getInt(4)) {
        return streams.get(i);
      }
    }
    throw badPacket();
  }

  private BadPacketException badPacket() {
    return new BadPacketException(String.format("a packet that starts %016x", fields.getLong(0)));
  }

  private void deliver(int length) {
    Stream stream = stream();
    long firstSample = fields.getLong(prologueBytes - Long.BYTES);
    if (Vita49.holdsFlags(fields.getInt(0))) {
      for (int at = prologueBytes; at < length; at += Long.BYTES) {
        stream.headers.flags().put(firstSample / packets.slotSamples(), fields.getLong(at));
      }
      return;
    }
    if (packets.slotHeaders()) {
      stream.headers.put(firstSample / packets.slotSamples(), fields.getInt(8));
    }
    stream.assembler.packet(firstSample, packet, (length - prologueBytes) / Vita49.SAMPLE_BYTES);
  }
}
