package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.Payload;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.slot.Clock;
import backchannel.receiver.DatagramAssembler;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.DatagramPacker;
import backchannel.transmitter.DatagramQueue;
import backchannel.transmitter.PayloadSource;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Datagrams that come at given times from the stream's start, and what came of them. */
final class ScriptedTraffic implements PayloadSource, PayloadSink {
  private record Datagram(ByteBuffer bytes, long nanos) {}

  private final SplittableRandom random = new SplittableRandom(1);
  private final DatagramQueue queue = new DatagramQueue();
  private final List<Datagram> script = new ArrayList<>();
  private final List<Datagram> output = new ArrayList<>();
  private int offered;
  private long startNanos;

  ScriptedTraffic at(long nanos, int bytes) {
    byte[] content = new byte[bytes];
    random.nextBytes(content);
    script.add(new Datagram(ByteBuffer.wrap(content), nanos));
    return this;
  }

  ScriptedTraffic every(double nanos, int count, int bytes) {
    for (int i = 0; i < count; i++) {
      at((long) (i * nanos), bytes);
    }
    return this;
  }

  int size() {
    return script.size();
  }

  /** The numbers of those that came out. It fails if any is damaged, out of order or repeated. */
  List<Integer> delivered() {
    List<Integer> numbers = new ArrayList<>();
    int next = 0;
    for (Datagram out : output) {
      while (next < size() && !script.get(next).bytes.equals(out.bytes)) {
        next++;
      }
      assertThat(next)
          .as("the original of datagram %d to come out", numbers.size())
          .isLessThan(size());
      numbers.add(next++);
    }
    return numbers;
  }

  /** Their delays in milliseconds, least first. */
  double[] delays() {
    List<Integer> numbers = delivered();
    return IntStream.range(0, numbers.size())
        .mapToDouble(i -> (output.get(i).nanos - script.get(numbers.get(i)).nanos) / 1e6)
        .sorted()
        .toArray();
  }

  @Override
  public Payload payload() {
    return Payload.datagrams("");
  }

  @Override
  public FrameSource over(PayloadContext context) {
    Clock clock = context.clock();
    FrameSource packer = new DatagramPacker(queue, context, () -> {});
    startNanos = clock.nanos();
    return new FrameSource() {
      @Override
      public boolean ready() {
        for (;
            offered < size() && script.get(offered).nanos <= clock.nanos() - startNanos;
            offered++) {
          queue.offer(
              script.get(offered).bytes.duplicate(), startNanos + script.get(offered).nanos);
        }
        return packer.ready();
      }

      @Override
      public void fill(long frame, byte[] info) {
        packer.fill(frame, info);
      }
    };
  }

  @Override
  public FrameSink over(PayloadContext context, Payload payload) {
    return new DatagramAssembler(
        context,
        datagram -> {
          ByteBuffer copy = ByteBuffer.allocate(datagram.remaining()).put(datagram).flip();
          return output.add(new Datagram(copy, context.clock().nanos() - startNanos));
        });
  }

  @Override
  public void close() {}
}
