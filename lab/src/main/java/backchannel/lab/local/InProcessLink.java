package backchannel.lab.local;

import backchannel.emulator.channel.ChannelMeters;
import backchannel.emulator.channel.ChannelModel;
import backchannel.emulator.channel.ChannelSpec;
import backchannel.emulator.channel.medium.Media;
import backchannel.emulator.coordinator.count.Diagnosis;
import backchannel.emulator.coordinator.count.FrameCounter;
import backchannel.emulator.coordinator.count.Tally;
import backchannel.experiment.LinkDirection;
import backchannel.experiment.failure.RunFailedException;
import backchannel.phy.design.AirInterface;
import backchannel.phy.design.LinkDesign;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.payload.TestBits;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.HeaderLog;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotSink;
import backchannel.receiver.FrameDecoder;
import backchannel.receiver.InnerDecoding;
import backchannel.receiver.Receiver;
import backchannel.transmitter.Transmitter;
import backchannel.transport.wire.DutyCycle;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** The same three roles as the live link's, calling each other directly. */
public final class InProcessLink {
  /** More than a waveform and a resampler hold back. */
  private static final int LOGGED_SLOTS = 64;

  private final Transmitter transmitter;
  private final SlotSink feedback;

  /**
   * Joins the roles. The link must be on the virtual clock.
   *
   * @param channel makes a direction's stages
   * @param logs gives a direction's log of headers
   */
  InProcessLink(
      LinkDesign link,
      FrameSource source,
      FrameSink sink,
      Journal journal,
      BiFunction<LinkDirection, SlotSink, SlotSink> channel,
      Function<LinkDirection, HeaderLog> logs) {
    Media.requireNone(link.experiment().directions());
    AirInterface air = link.air();
    if (air.schedule().realtime()) {
      throw new IllegalArgumentException("An in-process link needs Experiment.inProcess()");
    }
    HeaderLog out = logs.apply(LinkDirection.FORWARD);
    HeaderLog back = logs.apply(LinkDirection.FEEDBACK);
    InnerDecoding decoding = InnerDecoding.of(link);
    Receiver receiver =
        new Receiver(
            air,
            group -> decoding,
            journal,
            new FrameDecoder(air, sink, Clock.SYSTEM, journal),
            PowerWatch.NONE,
            air.feedbackSender(back, channel.apply(LinkDirection.FEEDBACK, new ToTransmitter())));
    transmitter =
        new Transmitter(
            source,
            air,
            link.experiment().stream(),
            null,
            group -> air.inner(),
            Clock.SYSTEM,
            journal,
            PowerWatch.NONE,
            air.forwardSender(
                out, channel.apply(LinkDirection.FORWARD, air.forwardListener(out, receiver))));
    feedback = air.feedbackListener(back, out, transmitter);
  }

  /** Carries test bits until the experiment stops, or until cancelled, and gives the counts. */
  public static Tally run(LinkDesign link, BooleanSupplier cancelled) {
    return count(link, cancelled).tally();
  }

  /** The same, with all else that the counter was told. */
  static FrameCounter count(LinkDesign link, BooleanSupplier cancelled) {
    LinkDesign virtual =
        link.experiment().stream().realtime() ? link.with(link.experiment().inProcess()) : link;
    FrameCounter counter = new FrameCounter(virtual);
    ChannelSpec spec = ChannelSpec.of(virtual);
    ChannelMeters meters = counter.meters();
    TestBits bits = link.air().frames().testBits();
    InProcessLink loop =
        new InProcessLink(
            virtual,
            bits,
            bits,
            counter,
            (direction, out) ->
                meters.entry(direction, ChannelModel.of(spec, direction, meters, out)),
            direction -> new HeaderLog(LOGGED_SLOTS + virtual.air().schedule().turns().maxWait()));
    try {
      while (!counter.done() && !cancelled.getAsBoolean()) {
        loop.step();
      }
    } catch (RunFailedException e) {
      throw Diagnosis.explain(e, virtual, counter.receptions());
    }
    return counter;
  }

  /** Takes one slot round the loop, or waits a moment for the payload. */
  void step() {
    transmitter.prepare();
    long nanos = transmitter.nanosUntil(1);
    if (nanos == DutyCycle.IDLE) {
      throw new IllegalStateException("The next slot waits for feedback that cannot come");
    }
    if (nanos > 0) {
      LockSupport.parkNanos(nanos);
    } else {
      transmitter.send();
    }
  }

  /** Closes the loop, whose two ends each need the other to be made first. */
  private final class ToTransmitter implements SlotSink {
    @Override
    public void slot(long index, float[] samples) {
      feedback.slot(index, samples);
    }

    @Override
    public void lost(long index) {
      feedback.lost(index);
    }
  }
}
