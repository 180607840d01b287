package backchannel.receiver;

import backchannel.coding.InnerCode;
import backchannel.coding.signal.SampleKernels;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.waveform.SymbolSink;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Takes slots of symbols, sends each back at once (or the inner code's own response to it), and
 * combines the rounds of each group. It belongs to one thread.
 */
public final class Receiver implements SymbolSink {
  private final SlotLayout layout;
  private final LongFunction<InnerDecoding> codes;
  private final Schedule schedule;
  private final Journal journal;
  private final EstimateSink outerDecoder;
  private final SlotSink feedbackLink;
  private final Deque<GroupInFlight> spare = new ArrayDeque<>();
  private final float[] values;
  private final float[] response;
  private final FrameReport dropped = FrameReport.dropped();
  private @Nullable GroupInFlight[] inFlight;
  private int newRelocks;

  /** A group of which some rounds are still to come. */
  private final class GroupInFlight {
    final InnerDecoding inner;
    final InnerCode.Decoder innerDecoder;
    final InnerCode.@Nullable Responder responder;
    long group;
    int roundsEnded;
    int lastRound;

    GroupInFlight(InnerDecoding inner) {
      this.inner = inner;
      innerDecoder = inner.newDecoder(layout);
      responder = inner.code().newResponder(layout.values()).orElse(null);
    }
  }

  /** {@code codes} gives the inner code of each group. */
  public Receiver(
      SlotLayout layout,
      LongFunction<InnerDecoding> codes,
      Schedule schedule,
      Journal journal,
      EstimateSink outerDecoder,
      SlotSink feedbackLink) {
    this.layout = layout;
    this.codes = codes;
    this.schedule = schedule;
    this.journal = journal;
    this.outerDecoder = outerDecoder;
    this.feedbackLink = feedbackLink;
    values = new float[layout.values()];
    response = new float[layout.values()];
    inFlight = new GroupInFlight[schedule.groupsInFlight()];
    while (spare.size() < inFlight.length) {
      spare.push(new GroupInFlight(codes.apply(0)));
    }
  }

  @Override
  public void symbols(long slot, float[] symbols, double noiseVariance) {
    long group = schedule.group(slot);
    if (group == Schedule.IDLE) {
      feedbackLink.slot(slot, symbols);
      return;
    }
    journalRelocks(slot);
    GroupInFlight flight = flight(group);
    int round = schedule.round(slot);
    if (round < flight.lastRound) {
      // The network let a later round overtake this one, which the inner code cannot take.
      lost(slot);
      return;
    }
    flight.lastRound = round;
    layout.toValues(symbols, values);
    if (flight.responder != null) {
      flight.responder.respond(round, values, response);
      layout.toSymbols(response, symbols);
    }
    journal.received(
        slot, SampleKernels.INSTANCE.energy(symbols) / layout.symbols(), noiseVariance);
    feedbackLink.slot(slot, symbols);
    flight.innerDecoder.receive(round, values, flight.inner.valueVariance(layout, noiseVariance));
    endRound(flight);
  }

  @Override
  public void lost(long slot) {
    feedbackLink.lost(slot);
    journal.forwardLost(slot);
    long group = schedule.group(slot);
    if (group != Schedule.IDLE) {
      journalRelocks(slot);
      endRound(flight(group));
    }
  }

  @Override
  public void relocked(long slot) {
    newRelocks += slot > schedule.leadIn() ? 1 : 0;
  }

  private void journalRelocks(long slot) {
    for (; newRelocks > 0; newRelocks--) {
      journal.relocked(slot, true);
    }
  }

  /** The state of a group, which begins when any of its slots comes or is lost. */
  @SuppressWarnings("ReferenceEquality") // A setting keeps its one object.
  private GroupInFlight flight(long group) {
    GroupInFlight flight = inFlight[place(group)];
    while (flight != null && flight.group != group) {
      widen();
      flight = inFlight[place(group)];
    }
    if (flight == null) {
      InnerDecoding inner = codes.apply(group);
      flight = spare.poll();
      if (flight == null || flight.inner != inner) {
        flight = new GroupInFlight(inner);
      }
      flight.group = group;
      flight.roundsEnded = 0;
      flight.lastRound = 0;
      flight.innerDecoder.start();
      if (flight.responder != null) {
        flight.responder.start();
      }
      inFlight[place(group)] = flight;
    }
    return flight;
  }

  /**
   * A group that waits to learn that a datagram is lost stays open longer than the schedule says.
   */
  private void widen() {
    @Nullable GroupInFlight[] narrow = inFlight;
    inFlight = new GroupInFlight[2 * narrow.length];
    for (GroupInFlight flight : Arrays.asList(narrow)) {
      if (flight != null) {
        inFlight[place(flight.group)] = flight;
      }
    }
  }

  private int place(long group) {
    return (int) (group % inFlight.length);
  }

  /** Counts a round as heard or lost. After the last, the group's estimates go to the decoder. */
  private void endRound(GroupInFlight flight) {
    if (++flight.roundsEnded < schedule.rounds()) {
      return;
    }
    Estimates estimates = outerDecoder.claim();
    if (estimates == null) {
      for (int place = 0; place < layout.frames(); place++) {
        journal.decoded(flight.group * layout.frames() + place, dropped);
      }
    } else {
      estimates.group = flight.group;
      estimates.variance = flight.innerDecoder.estimate(estimates.values);
      outerDecoder.publish(estimates);
    }
    inFlight[place(flight.group)] = null;
    spare.push(flight);
  }
}
