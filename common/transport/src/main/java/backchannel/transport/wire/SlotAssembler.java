package backchannel.transport.wire;

import backchannel.coding.signal.SampleKernels;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotSink;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Joins packets into slots, whatever their order, and gives each slot exactly one verdict. A slot
 * that still lacks a packet some time after a later slot was seen is lost.
 */
final class SlotAssembler {
  /** No outage that the control channel survives skips more slots than this. */
  private static final long LONGEST_GAP_SLOTS = 1 << 20;

  private static final int LEAST_HISTORY = 1 << 14;

  /**
   * How long packets may be out of order.
   *
   * @param slots how many slots may be open at once; 1 for a stream, where any gap is an error
   * @param ordered whether a whole slot must wait for the verdicts of those before it
   */
  record ReorderWindow(int slots, long nanos, boolean ordered) {
    static final ReorderWindow NONE = new ReorderWindow(1, 0, true);
  }

  private static final class Open {
    float @Nullable [] samples;
    int packets;
    boolean empty;
    boolean told;
    long overtakenNanos;
  }

  private final Packets packets;
  private final ReorderWindow window;
  private final Clock clock;
  private final SlotSink sink;
  private final Open[] open;
  private final Deque<float[]> spare = new ArrayDeque<>();

  /** The numbers of recent packets, each in its own place, to know a duplicate by. */
  private final long[] history;

  private long oldest;
  private long newest;
  private long received;
  private volatile long missing;

  SlotAssembler(Packets packets, ReorderWindow window, Clock clock, SlotSink sink) {
    this.packets = packets;
    this.window = window;
    this.clock = clock;
    this.sink = sink;
    open = new Open[window.slots()];
    Arrays.setAll(open, i -> new Open());
    history = new long[Math.max(LEAST_HISTORY, 2 * open.length * packets.perSlot())];
    Arrays.fill(history, -1);
  }

  /** Takes a packet, whose samples follow its header in {@code bytes}. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes.
  void packet(long firstSample, byte[] bytes, int samples) {
    long slot = firstSample / packets.slotSamples();
    int offset = (int) (firstSample % packets.slotSamples());
    int packet = offset / packets.packetSamples();
    long number = slot * packets.perSlot() + packet;
    if (firstSample < 0
        || offset % packets.packetSamples() != 0
        || (samples != 0 && samples != packets.samplesIn(packet))
        || (open.length == 1 ? number != received : slot - oldest > LONGEST_GAP_SLOTS)) {
      throw new BadPacketException("a packet of " + samples + " samples at sample " + firstSample);
    }
    int place = (int) (number % history.length);
    if (history[place] >= number) {
      return;
    }
    history[place] = number;
    received++;
    if (slot < oldest) {
      missing--;
      return;
    }
    while (slot >= oldest + open.length) {
      closeOldest();
    }
    long now = slot > oldest || newest > oldest ? clock.nanos() : 0;
    for (newest = Math.max(newest, oldest); newest < slot; newest++) {
      entry(newest).overtakenNanos = now;
    }
    store(slot, offset, bytes, samples);
    while (entry(oldest).packets == packets.perSlot()
        || (oldest < newest && now - entry(oldest).overtakenNanos >= window.nanos())) {
      closeOldest();
    }
  }

  private void store(long slot, int offset, byte[] bytes, int samples) {
    Open entry = entry(slot);
    if (samples == 0) {
      entry.empty = true;
    } else {
      if (entry.samples == null) {
        entry.samples = spare.isEmpty() ? new float[2 * packets.slotSamples()] : spare.pop();
      }
      SampleKernels.INSTANCE.unpack(
          bytes, packets.prologueBytes(), entry.samples, 2 * offset, 2 * samples);
    }
    if (++entry.packets == packets.perSlot() && !window.ordered()) {
      tell(slot, entry);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes.
  private void closeOldest() {
    Open entry = entry(oldest);
    if (!entry.told) {
      tell(oldest, entry);
    }
    if (entry.packets < packets.perSlot()) {
      missing += packets.perSlot() - entry.packets;
    }
    entry.packets = 0;
    entry.empty = false;
    entry.told = false;
    oldest++;
  }

  private void tell(long slot, Open entry) {
    float[] samples = entry.samples;
    entry.told = true;
    entry.samples = null;
    if (samples == null || entry.empty || entry.packets < packets.perSlot()) {
      sink.lost(slot);
    } else {
      sink.slot(slot, samples);
    }
    if (samples != null) {
      spare.push(samples);
    }
  }

  private Open entry(long slot) {
    return open[(int) (slot % open.length)];
  }

  /** The distinct packets that arrived, in time or not. */
  long packetsReceived() {
    return received;
  }

  /** The packets of closed slots that have not arrived. Any thread may ask. */
  long packetsMissing() {
    return missing;
  }
}
