package backchannel.emulator;

import backchannel.link.Link;
import backchannel.link.SlotSink;
import backchannel.link.tuning.LinkHistory;
import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * One direction of a channel that is being tuned. Each slot goes through the {@link Lane} of its
 * group's setting, and so meets exactly what it would in a run of that setting alone.
 */
final class TunedLane implements SlotSink {
  private final LinkHistory links;
  private final Function<Link, SlotSink> newLane;
  private final IdentityHashMap<Link, SlotSink> lanes = new IdentityHashMap<>();

  TunedLane(LinkHistory links, Function<Link, SlotSink> newLane) {
    this.links = links;
    this.newLane = newLane;
    lanes.computeIfAbsent(links.initial(), newLane);
  }

  @Override
  public void slot(long index, float[] samples) {
    lanes.computeIfAbsent(links.ofSlot(index), newLane).slot(index, samples);
  }

  @Override
  public void lost(long index) {
    lanes.computeIfAbsent(links.ofSlot(index), newLane).lost(index);
  }
}
