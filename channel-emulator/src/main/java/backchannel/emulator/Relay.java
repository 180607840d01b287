package backchannel.emulator;

import backchannel.emulator.live.Desk;
import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.RandomStreams;
import backchannel.link.wire.Duty;
import backchannel.link.wire.Hop;
import backchannel.link.wire.SamplePort;

/** The emulator on a live link: both directions, from port to port. It runs on the data loop. */
public final class Relay implements Duty {
  private static final long PAUSE_NANOS = 5_000_000;

  private final Rig rig;
  private final SamplePort transmitter;
  private final SamplePort receiver;
  private final DelayLine forward;
  private final DelayLine feedback;

  public Relay(
      Link link, Rig rig, Desk desk, Clock clock, SamplePort transmitter, SamplePort receiver) {
    this.rig = rig;
    this.transmitter = transmitter;
    this.receiver = receiver;
    forward =
        new DelayLine(
            link,
            link.experiment().forward().direction(),
            RandomStreams.FORWARD_JITTER,
            clock,
            receiver.output());
    feedback =
        new DelayLine(
            link,
            link.experiment().feedback().direction(),
            RandomStreams.FEEDBACK_JITTER,
            clock,
            transmitter.output());
    desk.tunedLinks().ifPresent(rig::follow);
    boolean ordered = link.waveform().needsOrder();
    transmitter.listen(
        Hop.FORWARD_IN,
        ordered,
        clock,
        desk.tap(Hop.FORWARD_IN, rig.forward(desk.tap(Hop.FORWARD_OUT, forward))));
    receiver.listen(
        Hop.FEEDBACK_IN, ordered, clock, rig.feedback(desk.tap(Hop.FEEDBACK_OUT, feedback)));
  }

  @Override
  public long work() {
    long watchNanos = rig.work();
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
