package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.coding.signal.Seeds;
import backchannel.emulator.channel.ChannelEmulator;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.emulator.channel.Relay;
import backchannel.emulator.coordinator.count.EndClocks;
import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.emulator.coordinator.count.Measurement;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.Payload;
import backchannel.experiment.result.RunObserver;
import backchannel.experiment.result.TimelineRow;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.design.PayloadContext;
import backchannel.phy.header.HeaderFormat;
import backchannel.phy.header.RoundSink;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.Turns;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.slot.Survey;
import backchannel.receiver.FrameDecoder;
import backchannel.receiver.InnerDecoding;
import backchannel.receiver.PayloadSink;
import backchannel.receiver.Receiver;
import backchannel.transmitter.PayloadSource;
import backchannel.transmitter.Transmitter;
import backchannel.transport.control.JournalBuffer;
import backchannel.transport.wire.FakeConnection;
import backchannel.transport.wire.Hop;
import backchannel.transport.wire.SamplePort;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.LongUnaryOperator;

/**
 * The real transmitter, emulator, receiver and counter in real time, on a fake clock, over a
 * datagram network that does what a test asks of it.
 */
final class SimulatedLink {
  /**
   * What goes wrong.
   *
   * @param stallsPerSecond of each role, for 30 to 100 ms
   * @param packetFaults the share of the packets that are lost, as many that are held up, and as
   *     many that come twice
   * @param failedTransmissions the share that the receiver cannot decode, but for a frame's last
   * @param emptyPayload the share of the time in which there is nothing to send
   */
  record Trouble(
      double stallsPerSecond,
      double packetFaults,
      boolean misreadsHeaders,
      double misreadAcks,
      double failedTransmissions,
      double emptyPayload) {}

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Packet(long arrivalNanos, long number, FakeConnection to, byte[] bytes) {}

  /** One of the three processes, with what waits in its sockets. */
  private final class Host {
    final Queue<Packet> inbox =
        new PriorityQueue<>(
            Comparator.comparingLong(Packet::arrivalNanos).thenComparingLong(Packet::number));
    final JournalBuffer journal = new JournalBuffer();
    long stalledUntil;
    long busyUntil;

    /** A process that wakes may work before it reads, or after. */
    void run(Runnable work) {
      if (now < stalledUntil) {
        return;
      }
      if (random.nextBoolean()) {
        work.run();
      }
      while (!inbox.isEmpty() && inbox.element().arrivalNanos <= now && busyUntil <= now) {
        Packet packet = inbox.remove();
        if (this == listener) {
          busyUntil = Math.max(busyUntil, now - tickNanos) + receiverNanosAPacket.applyAsLong(now);
        }
        packet.to.arrive(packet.bytes);
      }
      work.run();
      if (random.nextInt(50) == 0) {
        ByteBuf entries = Unpooled.buffer();
        journal.drain(entries, journal.pendingBytes());
        JournalBuffer.replay(entries, counter);
      }
      if (random.nextDouble() < trouble.stallsPerSecond * tickNanos / 1e9) {
        stalledUntil = now + random.nextLong(30_000_000, 100_000_000);
        stalls++;
      }
    }
  }

  final Measurement measurement;
  final FrameCounter counter;
  final List<TimelineRow> timeline = new ArrayList<>();

  /** The frames that the payload has had by each time. */
  LongUnaryOperator framesOffered = nanos -> Long.MAX_VALUE;

  /** What a packet costs the receiver at each time. */
  LongUnaryOperator receiverNanosAPacket = nanos -> 0;

  final Transmitter transmitter;
  final Receiver receiver;

  /** How often the decoder has given each frame to the payload. */
  final Map<Long, Integer> decodings = new HashMap<>();

  int stalls;
  int misreadHeaders;

  private final LinkDesign link;
  private final AirInterface air;
  private final Trouble trouble;
  private final SplittableRandom random;
  private final long tickNanos;
  private final Host sender = new Host();
  private final Host channel = new Host();
  private final Host listener = new Host();
  private final Map<Hop, FakeConnection> destinations = new EnumMap<>(Hop.class);
  private final Relay relay;
  long now;
  private final Clock clock = () -> now;
  private long packets;
  private long framesTaken;
  private long nextMisreadGroup;

  SimulatedLink(LinkDesign link, Trouble trouble, long seed) {
    this(link, trouble, seed, null, null);
  }

  /** It carries that payload, or else test bits as the trouble and {@link #framesOffered} allow. */
  SimulatedLink(LinkDesign link, Trouble trouble, long seed, PayloadSource from, PayloadSink to) {
    this.link = link;
    this.trouble = trouble;
    air = link.air();
    random = new SplittableRandom(seed);
    tickNanos = (long) air.schedule().slotNanos() / 2;
    RunObserver rows =
        new RunObserver() {
          @Override
          public void row(TimelineRow row) {
            timeline.add(row);
          }
        };
    Payload payload = from == null ? Payload.TEST_BITS : from.payload();
    measurement = new Measurement(link, payload, EndClocks.SHARED, Map.of(), rows);
    counter = measurement.counter();
    ChannelEmulator emulator =
        new ChannelEmulator(
            ChannelSpec.of(link), counter.meters(), Map.of(), null, clock, () -> {});
    HeaderLog forward = emulator.headers(LinkDirection.FORWARD);
    HeaderLog feedback = emulator.headers(LinkDirection.FEEDBACK);
    relay =
        new Relay(
            emulator,
            emulator::stages,
            clock,
            port(Hop.FORWARD_IN, Hop.FEEDBACK_OUT, sender, feedback, forward),
            port(Hop.FEEDBACK_IN, Hop.FORWARD_OUT, listener, forward, feedback));

    SamplePort out = port(Hop.FEEDBACK_OUT, Hop.FORWARD_IN, channel, newLog(), newLog());
    transmitter =
        new Transmitter(
            from == null ? source() : from.over(context(sender)),
            air,
            link.experiment().stream(),
            null,
            group -> air.inner(),
            clock,
            sender.journal,
            PowerWatch.NONE,
            air.forwardSender(out.headersOut(), out.output()));
    listen(out, Hop.FEEDBACK_OUT, transmitter, this::misreadAck);

    SamplePort back = port(Hop.FORWARD_OUT, Hop.FEEDBACK_IN, channel, newLog(), newLog());
    InnerDecoding decoding = InnerDecoding.of(link);
    FrameSink sink =
        (frame, decoded, sent) -> {
          decodings.merge(frame, 1, Integer::sum);
          return air.frames().testBits().accept(frame, decoded, sent);
        };
    receiver =
        new Receiver(
            air,
            group -> decoding,
            listener.journal,
            new FrameDecoder(
                air,
                to == null ? sink : to.over(context(listener), payload),
                clock,
                listener.journal),
            PowerWatch.NONE,
            air.feedbackSender(back.headersOut(), back.output()));
    listen(back, Hop.FORWARD_OUT, receiver, this::failTransmission);
  }

  /** Runs until the count is done. */
  Tally run() {
    transmitter.start(0);
    while (!counter.done()) {
      assertThat(now).as("the time without an end").isLessThan(600_000_000_000L);
      now += tickNanos;
      sender.run(
          () -> {
            while (transmitter.nanosUntil(1) <= 0) {
              transmitter.send();
            }
          });
      channel.run(relay::work);
      listener.run(() -> {});
    }
    return counter.tally();
  }

  long nanos() {
    return now;
  }

  private PayloadContext context(Host host) {
    return new PayloadContext(air, link.experiment().stream(), clock, host.journal);
  }

  private HeaderLog newLog() {
    return HeaderLog.of(air.format());
  }

  private SamplePort port(Hop in, Hop out, Host peer, HeaderLog headersOut, HeaderLog headersIn) {
    FakeConnection connection = new FakeConnection(bytes -> carry(bytes, out, peer));
    destinations.put(in, connection);
    return new SamplePort(
        link.experiment().stream(), air.format(), connection, 1000, out, headersOut, headersIn);
  }

  private void carry(byte[] bytes, Hop hop, Host to) {
    double fate = random.nextDouble() / trouble.packetFaults;
    long laterNanos = now + random.nextLong(10 * tickNanos);
    if (fate >= 2) {
      to.inbox.add(new Packet(now, packets++, destinations.get(hop), bytes));
    }
    if (fate >= 1 && fate < 3) {
      to.inbox.add(new Packet(laterNanos, packets++, destinations.get(hop), bytes));
    }
  }

  private FrameSource source() {
    return new FrameSource() {
      @Override
      public boolean ready() {
        return framesTaken + air.layout().frames() <= framesOffered.applyAsLong(now)
            && Seeds.uniform(0, 0, now / (40 * tickNanos)) >= trouble.emptyPayload;
      }

      @Override
      public void fill(long frame, byte[] info) {
        assertThat(ready()).isTrue();
        framesTaken = frame + 1 - (frame + 1) % air.layout().frames();
        air.frames().testBits().fill(frame, info);
      }
    };
  }

  /** Joins an end to its port, by way of what may spoil a slot's header and then its symbols. */
  private void listen(
      SamplePort port, Hop in, RoundSink end, BiConsumer<SlotHeader, float[]> spoil) {
    RoundSink spoiled =
        new RoundSink() {
          @Override
          public void symbols(long slot, SlotHeader header, float[] symbols, double noise) {
            spoil.accept(header, symbols);
            end.symbols(slot, header, symbols, noise);
          }

          @Override
          public void lost(long slot, SlotHeader header) {
            end.lost(slot, header);
          }

          @Override
          public void idealFlags(int index, long word) {
            end.idealFlags(index, word);
          }

          @Override
          public void silent(long slot) {
            end.silent(slot);
          }

          @Override
          public void relocked(long slot) {}

          @Override
          public void estimated(ChannelResponse response) {}

          @Override
          public void observed(Reception reception) {}

          @Override
          public void surveyed(Survey survey) {}
        };
    SlotSink demodulator =
        in == Hop.FORWARD_OUT
            ? air.forwardListener(port.headersIn(), spoiled)
            : air.feedbackListener(port.headersIn(), port.headersOut(), spoiled);
    port.listen(
        in,
        clock,
        new SlotSink() {
          @Override
          public void slot(long index, float[] samples) {
            // A given header stands for a coded one only where the answer carries it back.
            Turns turns = air.schedule().turns();
            if (in == Hop.FORWARD_OUT ? turns.hasWholeAnswer(index) : turns.answered(index) >= 0) {
              misreadHeader(port.headersIn(), index);
            }
            demodulator.slot(index, samples);
          }

          @Override
          public void lost(long index) {
            demodulator.lost(index);
          }
        });
  }

  /** As any other header. The next misread waits until the groups that this one names are over. */
  private void misreadHeader(HeaderLog log, long slot) {
    if (trouble.misreadsHeaders
        && counter.groupsCounted() >= nextMisreadGroup
        && random.nextInt(20) == 0) {
      Schedule schedule = air.schedule();
      int steps = schedule.transmissions() * schedule.sequence().slots();
      log.put(slot, random.nextInt(HeaderFormat.headers(schedule.groupsInFlight(), steps)));
      misreadHeaders++;
      nextMisreadGroup =
          decodings.size() / air.layout().frames() + 2L * schedule.groupsInFlight() + 1;
    }
  }

  private void misreadAck(SlotHeader header, float[] symbols) {
    if (!header.idle()
        && air.schedule().sequence().stage(header.step()).answer()
            == SlotSequence.Answer.STOP_SIGNAL
        && random.nextDouble() < trouble.misreadAcks) {
      negate(symbols);
    }
  }

  private void failTransmission(SlotHeader header, float[] symbols) {
    SlotSequence sequence = air.schedule().sequence();
    if (!header.idle()
        && sequence.endsData(header.step())
        && sequence.transmission(header.step()) < air.schedule().transmissions() - 1
        && random.nextDouble() < trouble.failedTransmissions) {
      negate(symbols);
    }
  }

  private static void negate(float[] symbols) {
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] = -symbols[i];
    }
  }
}
