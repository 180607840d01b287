package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.Result;
import backchannel.lab.local.SimulatedLink.Trouble;
import backchannel.phy.design.LinkDesign;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A receiver that is slower than the stream, on a fake clock. A slot is a packet, and 1 ms. */
class OverloadTest {
  private static final int FRAMES = 3000;
  private static final long MILLIS = 1_000_000;

  private static SimulatedLink link(String schedule) {
    String keys =
        "outer.code=uncoded outer.info_bits=512 stream.sample_rate=256k stream.transport=udp stream.schedule=%s stop.frames=%d"
            .formatted(schedule, FRAMES);
    LinkDesign link = LinkDesign.of(Experiments.of(keys.split(" ")));
    return new SimulatedLink(link, new Trouble(0, 0, false, 0, 0, 0), 1);
  }

  @ParameterizedTest
  @CsvSource({"fixed, 1.2", "fixed, 4", "adaptive, 1.2", "adaptive, 4"})
  void theLinkCarriesWhatTheReceiverCanAndSaysThatItFellShort(String schedule, double millisASlot) {
    SimulatedLink link = link(schedule);
    link.receiverNanosAPacket = nanos -> (long) (millisASlot * MILLIS);

    Tally tally = link.run();

    assertThat(tally.count(Count.FRAMES_LATE)).isLessThan(FRAMES / 50);
    assertThat((double) link.nanos())
        .isCloseTo(2.0 * FRAMES * millisASlot * MILLIS, withinPercentage(10));
    assertThat(link.measurement.finish(Result.Status.COMPLETED, null).result().warnings())
        .anyMatch(warning -> warning.contains("short of stream.sample_rate"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fixed", "adaptive"})
  void itCatchesUpWithTheClockOnceTheReceiverIsQuickAgain(String schedule) {
    SimulatedLink link = link(schedule);
    link.receiverNanosAPacket = nanos -> nanos < 1000 * MILLIS ? 4 * MILLIS : 0;

    Tally tally = link.run();

    assertThat(tally.count(Count.FRAMES_LATE)).isLessThan(FRAMES / 50);
    assertThat((double) link.nanos()).isCloseTo(2.0 * FRAMES * MILLIS, withinPercentage(5));
  }
}
