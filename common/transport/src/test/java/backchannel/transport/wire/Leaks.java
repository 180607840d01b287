package backchannel.transport.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.ResourceLeakDetector;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;

/** Hears what Netty's leak detector reports while it is open. */
public final class Leaks extends Handler implements AutoCloseable {
  private final List<String> reports = new CopyOnWriteArrayList<>();

  public Leaks() {
    Sockets.log().addHandler(this);
    assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);
  }

  @Override
  public void publish(LogRecord record) {
    reports.add(record.getMessage());
  }

  /** The detector finds a leak at the first allocation after a collection. */
  public List<String> found() {
    for (int round = 0; round < 5; round++) {
      System.gc();
      Sockets.ALLOCATOR.directBuffer(1).release();
    }
    return reports;
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    Sockets.log().removeHandler(this);
  }
}
