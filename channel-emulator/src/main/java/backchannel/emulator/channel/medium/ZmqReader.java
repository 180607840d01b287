package backchannel.emulator.channel.medium;

import backchannel.experiment.failure.RunFailedException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.zeromq.ZMQ;

/**
 * The thread that reads what a medium returns. It first primes the medium with zeros, until some
 * come back: that shows that both sockets are joined, and flushes out what an earlier run left in a
 * flowgraph. Whatever returns before the stream starts is thrown away.
 */
final class ZmqReader implements AutoCloseable, Reblocker.Blocks {
  static final int SAMPLE_BYTES = 2 * Float.BYTES;

  /** Well over the 70,000 samples that a flowgraph may hold back. */
  static final int PRIMING_SAMPLES = 1 << 17;

  private static final byte[] PRIMING = new byte[4096 * SAMPLE_BYTES];
  private static final byte[] TRICKLE = new byte[8 * SAMPLE_BYTES];
  private static final long TRICKLE_NANOS = 4_000_000;
  private static final long PRIMING_BYTES = (long) PRIMING_SAMPLES * SAMPLE_BYTES;
  private static final long QUIET_NANOS = 250_000_000;
  private static final int POLL_MILLIS = 5;
  private static final int QUEUE_SAMPLES = 1 << 18;

  /** How far the priming has got. */
  enum State {
    UNJOINED,
    SILENT,
    DRAINING,
    READY
  }

  private final Endpoints sockets;
  private final Runnable wake;
  private final Reblocker reblocker;
  private final BlockingQueue<float[]> empty;
  private final BlockingQueue<float[]> full;
  private final Thread thread = new Thread(this::run, "medium");

  private long zeroBytes;
  private long trickledNanos = System.nanoTime();

  private volatile State state = State.UNJOINED;
  private volatile boolean streaming;
  private volatile boolean closed;
  private volatile @Nullable RuntimeException failure;

  /** {@code wake} is called whenever a block is ready. */
  ZmqReader(Endpoints sockets, int blockSamples, Runnable wake) {
    this.sockets = sockets;
    this.wake = wake;
    int blocks = 4 + QUEUE_SAMPLES / blockSamples;
    empty = new ArrayBlockingQueue<>(blocks);
    full = new ArrayBlockingQueue<>(blocks);
    while (empty.size() < blocks) {
      empty.add(new float[2 * blockSamples]);
    }
    reblocker = new Reblocker(blockSamples, this);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  State state() {
    requireAlive();
    return state;
  }

  void requireAlive() {
    RuntimeException e = failure;
    if (e != null) {
      throw new RunFailedException("ZeroMQ failed: " + e.getMessage() + ".", e);
    }
  }

  /** Once the state is READY, this hands the PUSH socket to the caller. */
  synchronized void startStream() {
    streaming = true;
  }

  private void run() {
    try {
      sockets.pull.setReceiveTimeOut(POLL_MILLIS);
      for (byte[] message = prime(); !closed; message = sockets.pull.recv()) {
        if (message != null) {
          reblocker.take(message);
        }
      }
    } catch (InterruptedException e) {
      // It was closed while it waited for room.
    } catch (RuntimeException e) {
      failure = e;
    }
  }

  /** Returns the first message that came once the stream had started. */
  private byte @Nullable [] prime() {
    long returned = 0;
    long leastHeld = Long.MAX_VALUE;
    long drainedNanos = 0;
    while (!closed) {
      sendZeros();
      byte[] message = sockets.pull.recv();
      long held = zeroBytes - returned;
      if (streaming) {
        // Zeros that the medium still holds come first, and are no part of the stream.
        reblocker.skip(held > 0 ? held : Math.floorMod(-returned, SAMPLE_BYTES));
        return message;
      }
      if (message != null && message.length > 0) {
        returned += message.length;
        held -= message.length;
        if (held < leastHeld) {
          leastHeld = held;
          drainedNanos = System.nanoTime();
        }
      }
      if (zeroBytes >= PRIMING_BYTES && state != State.READY) {
        boolean drained = held <= 0 || System.nanoTime() - drainedNanos > QUIET_NANOS;
        state = returned == 0 ? State.SILENT : drained ? State.READY : State.DRAINING;
      }
    }
    return null;
  }

  /**
   * Sends the priming, and then a trickle. A GNU Radio source that times out sleeps for 250 ms,
   * which would make the start of the stream late.
   */
  private synchronized void sendZeros() {
    while (zeroBytes < PRIMING_BYTES && sockets.push.send(PRIMING, ZMQ.DONTWAIT)) {
      zeroBytes += PRIMING.length;
    }
    long now = System.nanoTime();
    if (zeroBytes >= PRIMING_BYTES && !streaming && now - trickledNanos >= TRICKLE_NANOS) {
      trickledNanos = now;
      zeroBytes += sockets.push.send(TRICKLE, ZMQ.DONTWAIT) ? TRICKLE.length : 0;
    }
  }

  @Override
  public float[] claim() throws InterruptedException {
    float[] block = null;
    while (block == null) {
      if (closed) {
        throw new InterruptedException();
      }
      block = empty.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    }
    return block;
  }

  @Override
  public void publish(float[] block) {
    full.add(block);
    wake.run();
  }

  /** The next block, if one has come. It must be given back. */
  float @Nullable [] poll() {
    return full.poll();
  }

  void giveBack(float[] block) {
    empty.add(block);
  }

  long badValues() {
    return reblocker.badValues();
  }

  /** Ends the thread, after which the sockets may be closed. */
  @Override
  public void close() {
    closed = true;
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
