package backchannel.transport.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeContainer;

class PacketsTest {
  private static final int SLOTS = 40;
  private static final float[] LOST = {};
  private static Leaks leaks;

  @BeforeContainer
  static void watchForLeaks() {
    leaks = new Leaks();
  }

  @AfterContainer
  static void stopWatching() {
    leaks.close();
  }

  @AfterProperty
  void noBufferLeaked() {
    assertThat(leaks.found()).isEmpty();
  }

  private static final class Verdicts implements SlotSink {
    final Map<Long, float[]> bySlot = new LinkedHashMap<>();

    @Override
    public void slot(long index, float[] samples) {
      assertThat(bySlot.put(index, samples.clone())).isNull();
    }

    @Override
    public void lost(long index) {
      assertThat(bySlot.put(index, LOST)).isNull();
    }
  }

  /** Every seventh slot is sent as lost. */
  private static float[] content(Packets packets, long slot) {
    float[] samples = new float[slot % 7 == 3 ? 0 : 2 * packets.slotSamples()];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = slot * 1000 + i + 0.25f;
    }
    return samples;
  }

  private static List<byte[]> written(Packets packets) {
    List<byte[]> out = new ArrayList<>();
    SampleWriter writer = writer(packets, out);
    for (long slot = 0; slot < SLOTS; slot++) {
      float[] samples = content(packets, slot);
      if (samples.length == 0) {
        writer.lost(slot);
      } else {
        writer.slot(slot, samples);
      }
    }
    return out;
  }

  private static SampleWriter writer(Packets packets, List<byte[]> out) {
    return new SampleWriter(
        Hop.FEEDBACK_IN,
        packets,
        new HeaderLog(1),
        (packet, length) -> out.add(Arrays.copyOf(packet, length)));
  }

  private static byte[] joined(List<byte[]> packets) {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    packets.forEach(stream::writeBytes);
    return stream.toByteArray();
  }

  private static void feedInPieces(
      byte[] stream, Packets packets, Verdicts verdicts, Random random) {
    PacketReader reader =
        new PacketReader(
            Hop.FEEDBACK_IN,
            packets,
            new HeaderLog(1),
            new SlotAssembler(packets, SlotAssembler.ReorderWindow.NONE, () -> 0, verdicts));
    for (int at = 0; at < stream.length; ) {
      int count =
          Math.min(stream.length - at, 1 + random.nextInt(random.nextBoolean() ? 20 : 3000));
      reader.bytes(Unpooled.wrappedBuffer(stream, at, count));
      at += count;
    }
  }

  @Example
  void aPacketIsVita49() {
    List<byte[]> out = new ArrayList<>();
    writer(new Packets(3, 2, false), out).slot(0x1_0000_0000L, new float[] {1, -2, 0, 0.5f, 3, 4});
    assertThat(out.stream().map(HexFormat.of()::formatHex))
        .containsExactly(
            "10300008" + "00000003" + "0000000300000000" + "3f800000c0000000" + "000000003f000000",
            "10310006" + "00000003" + "0000000300000002" + "4040000040800000");
    assertThat(Packets.samplesWithin(1500, false) * 8 + 16 + 8 + 40).isBetween(1493, 1500);
  }

  @Example
  void theLeakDetectorSeesALeakAndTheWriterHasNone() {
    written(new Packets(100, 30, false));
    assertThat(leaks.found()).isEmpty();
    try (Leaks own = new Leaks()) {
      Sockets.log().removeHandler(leaks);
      Sockets.log().setUseParentHandlers(false);
      Sockets.ALLOCATOR.directBuffer(8).writeLong(1);
      assertThat(own.found()).isNotEmpty();
    } finally {
      Sockets.log().setUseParentHandlers(true);
      Sockets.log().addHandler(leaks);
    }
  }

  @Property(seed = "2", tries = 60)
  void aStreamSurvivesAnyCuttingAndJoining(
      @ForAll @IntRange(min = 1, max = 200) int slotSamples,
      @ForAll @IntRange(min = 16, max = 250) int packetSamples,
      @ForAll long seed) {
    Packets packets = new Packets(slotSamples, packetSamples, false);
    Verdicts verdicts = new Verdicts();
    feedInPieces(joined(written(packets)), packets, verdicts, new Random(seed));
    assertThat(verdicts.bySlot).hasSize(SLOTS);
    verdicts.bySlot.forEach(
        (slot, samples) -> assertThat(samples).isEqualTo(content(packets, slot)));
  }

  @Property(seed = "3", tries = 150)
  void aDamagedHeaderInAStreamIsRefusedBeforeAnySlotIsWrong(@ForAll long seed) {
    Random random = new Random(seed);
    Packets packets = new Packets(50, 20, false);
    List<byte[]> all = written(packets);
    // Any bit of the header but the count, which the sample time makes redundant.
    int bit = random.nextInt(124);
    bit += bit >= 12 ? 4 : 0;
    all.get(random.nextInt(all.size() - 6))[bit / 8] ^= (byte) (0x80 >> (bit % 8));
    Verdicts verdicts = new Verdicts();
    assertThatThrownBy(() -> feedInPieces(joined(all), packets, verdicts, random))
        .isInstanceOf(BadPacketException.class);
    verdicts.bySlot.forEach(
        (slot, samples) -> assertThat(samples).isEqualTo(content(packets, slot)));
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Arrival(long nanos, byte[] bytes) {}

  @Property(seed = "4", tries = 80)
  void datagramsMayBeReorderedRepeatedCutAndLost(@ForAll boolean ordered, @ForAll long seed) {
    Random random = new Random(seed);
    Packets packets = new Packets(50, 20, false);
    List<byte[]> all = written(packets);
    List<Arrival> arrivals = new ArrayList<>();
    Set<Long> spoilt = new HashSet<>();
    int lost = 0;
    for (int i = 0; i < all.size(); i++) {
      byte[] packet = all.get(i);
      if (i < all.size() / 2 && random.nextInt(12) == 0) {
        lost++;
        spoilt.add(i / 3L);
        packet = Arrays.copyOf(packet, random.nextInt(packet.length));
      }
      for (int copies = 1 + random.nextInt(2); copies > 0; copies--) {
        arrivals.add(new Arrival(i + random.nextInt(15), packet));
      }
    }
    arrivals.sort(Comparator.comparingLong(Arrival::nanos));

    long[] now = {0};
    Verdicts verdicts = new Verdicts();
    SlotAssembler assembler =
        new SlotAssembler(
            packets, new SlotAssembler.ReorderWindow(16, 15, ordered), () -> now[0], verdicts);
    PacketReader reader = new PacketReader(Hop.FEEDBACK_IN, packets, new HeaderLog(1), assembler);
    for (Arrival arrival : arrivals) {
      now[0] = arrival.nanos;
      try {
        reader.datagram(Unpooled.wrappedBuffer(arrival.bytes));
      } catch (BadPacketException e) {
        assertThat(all).doesNotContain(arrival.bytes);
      }
    }
    assertThat(verdicts.bySlot).hasSize(SLOTS);
    verdicts.bySlot.forEach(
        (slot, samples) ->
            assertThat(samples).isEqualTo(spoilt.contains(slot) ? LOST : content(packets, slot)));
    assertThat(assembler.packetsMissing()).isEqualTo(lost);
    assertThat(assembler.packetsReceived()).isEqualTo(all.size() - lost);
    if (ordered) {
      assertThat(new ArrayList<>(verdicts.bySlot.keySet())).isSorted();
    }
  }

  @Example
  void aPacketThatComesTooLateLosesItsSlotButIsNotALostPacket() {
    Packets packets = new Packets(50, 20, false);
    List<byte[]> all = written(packets);
    all.add(all.remove(1));
    Verdicts verdicts = new Verdicts();
    long[] now = {0};
    SlotAssembler assembler =
        new SlotAssembler(
            packets, new SlotAssembler.ReorderWindow(16, 5, false), () -> now[0]++, verdicts);
    PacketReader reader = new PacketReader(Hop.FEEDBACK_IN, packets, new HeaderLog(1), assembler);
    all.forEach(packet -> reader.datagram(Unpooled.wrappedBuffer(packet)));
    assertThat(verdicts.bySlot.get(0L)).isEmpty();
    assertThat(verdicts.bySlot.keySet()).as("whole slots do not wait").startsWith(1L);
    assertThat(assembler.packetsMissing()).isZero();
  }
}
