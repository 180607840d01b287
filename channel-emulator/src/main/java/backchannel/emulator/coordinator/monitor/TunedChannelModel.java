package backchannel.emulator.coordinator.monitor;

import backchannel.coding.signal.Normals;
import backchannel.emulator.channel.ChannelMeters;
import backchannel.emulator.channel.ChannelModel;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.experiment.LinkDirection;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.schedule.PerGroup;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.SlotSink;
import java.util.IdentityHashMap;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;

/**
 * One direction of a channel that is being tuned. All slots take the same paths, since each one's
 * echoes fall on the next, whatever its setting. The rest of the {@link ChannelModel} is that of
 * the slot's setting, and has no memory: a clock offset, which has, cannot be tuned.
 */
final class TunedChannelModel implements SlotSink {
  private final LongUnaryOperator groups;
  private final PerGroup<LinkDesign> links;
  private final Function<LinkDesign, SlotSink> newModel;
  private final IdentityHashMap<LinkDesign, SlotSink> models = new IdentityHashMap<>();
  private final SlotSink paths;

  /** The models of the last two slots that came in, since the paths may hold one back. */
  private final SlotSink[] chosen = {NOWHERE, NOWHERE};

  TunedChannelModel(
      LinkDesign initial,
      PerGroup<LinkDesign> links,
      LinkDirection direction,
      LongUnaryOperator groups,
      ChannelMeters meters,
      Normals noise,
      SlotSink out) {
    this.links = links;
    this.groups = groups;
    newModel = link -> ChannelModel.afterPaths(ChannelSpec.of(link), direction, noise, out);
    paths = ChannelModel.paths(ChannelSpec.of(initial), direction, meters, new AfterPaths());
    models.computeIfAbsent(initial, newModel);
  }

  @Override
  public void slot(long index, float[] samples) {
    chosen[Math.floorMod(index, 2)] = model(index);
    paths.slot(index, samples);
  }

  @Override
  public void lost(long index) {
    chosen[Math.floorMod(index, 2)] = model(index);
    paths.lost(index);
  }

  /** An idle slot goes with the latest group. */
  private SlotSink model(long slot) {
    long group = groups.applyAsLong(slot);
    return models.computeIfAbsent(
        links.apply(group == SlotHeader.IDLE ? links.latestGroup() : group), newModel);
  }

  private final class AfterPaths implements SlotSink {
    @Override
    public void slot(long index, float[] samples) {
      chosen[Math.floorMod(index, 2)].slot(index, samples);
    }

    @Override
    public void lost(long index) {
      chosen[Math.floorMod(index, 2)].lost(index);
    }
  }
}
