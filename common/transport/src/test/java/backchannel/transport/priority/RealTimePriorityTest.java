package backchannel.transport.priority;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.result.Result.Priority;
import backchannel.transport.wire.DataLoop;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class RealTimePriorityTest {
  private static final int SCHED_OTHER = 0;
  private static final int SCHED_FIFO = 1;

  private final DataLoop loop = new DataLoop(Throwable::printStackTrace);
  private final BlockingQueue<Priority> outcomes = new LinkedBlockingQueue<>();

  @AfterEach
  void closeLoop() {
    loop.close();
  }

  /** Field 41 of proc_pid_stat(5). */
  private int policy() {
    return loop.call(
        () ->
            Integer.valueOf(
                Files.readString(Path.of("/proc/thread-self/stat")).split(" ", -1)[40]));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void whatItReportsIsWhatTheKernelHasUntilItIsClosed() {
    try (var unused = new RealTimePriority(loop, List.of(), outcomes::add)) {
      assertThat(outcomes)
          .containsExactly(policy() == SCHED_FIFO ? Priority.REALTIME : Priority.NORMAL);
    }
    assertThat(policy()).isEqualTo(SCHED_OTHER);
  }

  @Test
  @Tag("system")
  void aLoopThatSpinsLosesIt() throws InterruptedException {
    try (var unused = new RealTimePriority(loop, List.of(), outcomes::add)) {
      assertThat(outcomes.take()).isEqualTo(Priority.REALTIME);
      loop.execute(() -> loop.duty(() -> 0));
      assertThat(outcomes.take()).isEqualTo(Priority.WITHDRAWN);
      assertThat(policy()).isEqualTo(SCHED_OTHER);
    }
  }
}
