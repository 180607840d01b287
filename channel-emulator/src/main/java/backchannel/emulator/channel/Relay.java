package backchannel.emulator.channel;

import backchannel.experiment.LinkDirection;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.SlotSink;
import backchannel.transport.wire.DutyCycle;
import backchannel.transport.wire.Hop;
import backchannel.transport.wire.SamplePort;
import java.util.function.BiFunction;

/** The emulator on a live link: both directions, from port to port. It runs on the data loop. */
public final class Relay implements DutyCycle {
  private static final long PAUSE_NANOS = 5_000_000;

  private final ChannelEmulator emulator;
  private final SamplePort transmitter;
  private final SamplePort receiver;
  private final DelayLine forward;
  private final DelayLine feedback;

  /** {@code stages} makes what lies in a direction before its delay. */
  public Relay(
      ChannelEmulator emulator,
      BiFunction<LinkDirection, SlotSink, SlotSink> stages,
      Clock clock,
      SamplePort transmitter,
      SamplePort receiver) {
    this.emulator = emulator;
    this.transmitter = transmitter;
    this.receiver = receiver;
    forward = new DelayLine(emulator.spec(), LinkDirection.FORWARD, clock, receiver.output());
    feedback = new DelayLine(emulator.spec(), LinkDirection.FEEDBACK, clock, transmitter.output());
    transmitter.listen(Hop.FORWARD_IN, clock, entry(LinkDirection.FORWARD, stages, forward));
    receiver.listen(Hop.FEEDBACK_IN, clock, entry(LinkDirection.FEEDBACK, stages, feedback));
    if (byRadio(LinkDirection.FORWARD)) {
      receiver.listen(Hop.FORWARD_OUT, clock, emulator.copies(Hop.FORWARD_OUT));
    }
    if (byRadio(LinkDirection.FEEDBACK)) {
      transmitter.listen(Hop.FEEDBACK_OUT, clock, emulator.copies(Hop.FEEDBACK_OUT));
    }
  }

  /** Of such a direction the channel gets only copies, if any. */
  private boolean byRadio(LinkDirection direction) {
    return emulator.spec().keys(direction).radios() != null;
  }

  private SlotSink entry(
      LinkDirection direction,
      BiFunction<LinkDirection, SlotSink, SlotSink> stages,
      DelayLine delay) {
    return byRadio(direction)
        ? emulator.copies(Hop.into(direction))
        : stages.apply(direction, delay);
  }

  @Override
  public long work() {
    long watchNanos = emulator.work();
    feedback.release();
    transmitter.flush();
    forward.release();
    receiver.flush();
    transmitter.reading(!forward.full() && receiver.writable());
    receiver.reading(!feedback.full() && transmitter.writable());
    return Math.min(watchNanos, Math.min(forward.nanosToNext(), feedback.nanosToNext()));
  }

  /** In place of {@link #work}: makes the transmitter wait, and returns when to look again. */
  public long pause() {
    long nanos = work();
    transmitter.reading(false);
    return Math.min(nanos, PAUSE_NANOS);
  }
}
