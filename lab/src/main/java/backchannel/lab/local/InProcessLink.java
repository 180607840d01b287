package backchannel.lab.local;

import backchannel.emulator.Lane;
import backchannel.emulator.medium.Media;
import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.SlotSink;
import backchannel.link.measure.Journal;
import backchannel.link.measure.Ledger;
import backchannel.link.measure.Tally;
import backchannel.link.payload.FrameSink;
import backchannel.link.payload.FrameSource;
import backchannel.link.payload.TestBits;
import backchannel.receiver.FrameDecoder;
import backchannel.receiver.Receiver;
import backchannel.transmitter.Transmitter;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;

/** The same three roles as the live link's, calling each other directly. */
public final class InProcessLink {
  private final Transmitter transmitter;

  /** Joins the roles. The link must be on the virtual clock. */
  InProcessLink(Link link, FrameSource source, FrameSink sink, Journal journal) {
    this(
        link,
        source,
        sink,
        journal,
        out -> Lane.forward(link, out),
        out -> Lane.feedback(link, out));
  }

  /** The same, with these stages in each direction. */
  InProcessLink(
      Link link,
      FrameSource source,
      FrameSink sink,
      Journal journal,
      UnaryOperator<SlotSink> forward,
      UnaryOperator<SlotSink> feedback) {
    Media.requireNone(link);
    if (link.realtime()) {
      throw new IllegalArgumentException("An in-process link needs Experiment.inProcess()");
    }
    FrameDecoder decoder = new FrameDecoder(link, sink, Clock.SYSTEM, journal);
    Receiver receiver = new Receiver(link, journal, decoder, feedback.apply(new ToTransmitter()));
    transmitter =
        new Transmitter(link, source, Clock.SYSTEM, journal, forward.apply(receiver.forward()));
  }

  /** Carries test bits until the experiment stops, or until cancelled, and gives the counts. */
  public static Tally run(Link link, BooleanSupplier cancelled) {
    Link virtual = link.realtime() ? link.with(link.experiment().inProcess()) : link;
    Ledger ledger = new Ledger(virtual);
    TestBits bits = new TestBits(link.experiment().seed());
    InProcessLink loop = new InProcessLink(virtual, bits, bits, ledger);
    while (!ledger.done() && !cancelled.getAsBoolean()) {
      loop.step();
    }
    return ledger.tally();
  }

  /** Takes one slot round the loop. */
  void step() {
    if (!transmitter.answered()) {
      throw new IllegalStateException(
          "Slot " + transmitter.nextSlot() + " waits for feedback that cannot come");
    }
    transmitter.send();
  }

  /** Closes the loop, whose two ends each need the other to be made first. */
  private final class ToTransmitter implements SlotSink {
    @Override
    public void slot(long index, float[] samples) {
      transmitter.feedback().slot(index, samples);
    }

    @Override
    public void lost(long index) {
      transmitter.feedback().lost(index);
    }
  }
}
