package backchannel.emulator.coordinator.monitor;

import backchannel.emulator.channel.ChannelMeters;
import backchannel.emulator.channel.ChannelModel;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.experiment.LinkDirection;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderTracker;
import backchannel.phy.schedule.PerGroup;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.SlotSink;
import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * One direction of a channel that is being tuned. Each slot goes through the {@link ChannelModel}
 * of its group's setting, and so meets exactly what it would in a run of that setting alone.
 */
final class TunedChannelModel implements SlotSink {
  private final HeaderTracker headers;
  private final PerGroup<LinkDesign> links;
  private final Function<LinkDesign, SlotSink> newModel;
  private final IdentityHashMap<LinkDesign, SlotSink> models = new IdentityHashMap<>();

  TunedChannelModel(
      LinkDesign initial,
      PerGroup<LinkDesign> links,
      LinkDirection direction,
      HeaderTracker headers,
      ChannelMeters meters,
      SlotSink out) {
    this.links = links;
    this.headers = headers;
    newModel = link -> ChannelModel.of(ChannelSpec.of(link), direction, meters, out);
    models.computeIfAbsent(initial, newModel);
  }

  @Override
  public void slot(long index, float[] samples) {
    model(index).slot(index, samples);
  }

  @Override
  public void lost(long index) {
    model(index).lost(index);
  }

  /** An idle slot goes with the latest group. */
  private SlotSink model(long slot) {
    long group = headers.group(slot);
    return models.computeIfAbsent(
        links.apply(group == SlotHeader.IDLE ? links.latestGroup() : group), newModel);
  }
}
