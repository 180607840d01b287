package backchannel.emulator.coordinator.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import backchannel.coding.signal.GaussianNoise;
import backchannel.emulator.channel.Blocks;
import backchannel.emulator.channel.ChannelMeters;
import backchannel.emulator.channel.ChannelModel;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.RandomStreams;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.header.HeaderTracker;
import backchannel.phy.schedule.PerGroup;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.SlotSink;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TunedChannelModelTest {
  private static final LinkDirection FORWARD = LinkDirection.FORWARD;

  /** Both settings are all but free of noise, so changing between them must change nothing. */
  @ParameterizedTest
  @CsvSource({"pilots, 3us", "pilots, 2.5us", "none, 2.5us"})
  void aSlotGetsTheEchoesOfTheOneBeforeWhateverItsSetting(String sync, String delay) {
    LinkDesign link =
        LinkDesign.of(
            Experiments.of(
                    "outer.code=uncoded",
                    "forward.ebn0_db=120",
                    "waveform.sync=" + sync,
                    "inner.design.measure=false",
                    "forward.multipath=[{delay: 0}, {delay: " + delay + ", gain_db: -3}]")
                .inProcess());
    PerGroup<LinkDesign> links = new PerGroup<>(link);
    links.change(3, link.tuned(link.experiment().with("forward.ebn0_db", 130.0)));
    ChannelSpec spec = ChannelSpec.of(link);
    int block = spec.format().slotSamples();
    Blocks tuned = new Blocks(block);
    Blocks steady = new Blocks(block);
    LongUnaryOperator headers =
        HeaderTracker.groups(spec.headers(), LinkDirection.FORWARD, HeaderLog.of(spec.format()));

    for (SlotSink channel :
        List.of(
            new TunedChannelModel(
                link,
                links,
                FORWARD,
                headers,
                new ChannelMeters(spec),
                new GaussianNoise(spec.seed(), RandomStreams.noise(FORWARD)),
                tuned),
            ChannelModel.of(spec, FORWARD, new ChannelMeters(spec), steady))) {
      for (int slot = 0; slot < spec.waveform().leadInSlots() + 40; slot++) {
        channel.slot(slot, Blocks.tone(0.11, (long) slot * block, block));
      }
    }

    assertThat(links.latestGroup()).isGreaterThan(3);
    assertThat(tuned.indices).isEqualTo(steady.indices);
    assertThat(tuned.samples()).containsExactly(steady.samples(), within(1e-4f));
  }
}
