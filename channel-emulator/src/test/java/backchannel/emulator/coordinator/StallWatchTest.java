package backchannel.emulator.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.slot.Pause;
import org.junit.jupiter.api.Test;

class StallWatchTest {
  private static final long SECOND = 1_000_000_000;

  private final LinkDesign link =
      LinkDesign.of(Experiments.of("stream.schedule=adaptive", "stop.frames=10"));
  private final FrameCounter counter = new FrameCounter(link);
  private final StallWatch watch = new StallWatch(link.air().schedule(), counter);
  private final Pause pause = new Pause();

  /** Whether a minute's pause before that group is a stall. */
  private boolean stallsInPause(long group, int answersEachSecond) {
    boolean stalled = false;
    for (int second = 0; second < 60; second++) {
      pause.slot += 400;
      pause.answeredSlot += answersEachSecond;
      counter.paused(group, pause);
      stalled |= watch.stalled(SECOND);
    }
    return stalled;
  }

  @Test
  void aPauseIsAStallOnlyOnceItsIdleSlotsStopComingBack() {
    assertThat(stallsInPause(0, 400)).isFalse();
    assertThat(stallsInPause(0, 0)).isTrue();
  }

  @Test
  void aPauseDoesNotHideAFrameThatIsNeverDecoded() {
    counter.sent(0, 0, 0, 1, 0, 0);

    assertThat(stallsInPause(1, 400)).isTrue();
  }
}
