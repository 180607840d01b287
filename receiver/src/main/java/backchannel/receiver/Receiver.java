package backchannel.receiver;

import backchannel.coding.InnerCode;
import backchannel.link.Link;
import backchannel.link.Schedule;
import backchannel.link.SlotLayout;
import backchannel.link.SlotSink;
import backchannel.link.measure.Journal;
import backchannel.link.tuning.LinkHistory;
import backchannel.link.waveform.SymbolSink;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Echoes each slot at once, and combines the rounds of each group. It belongs to one thread. */
public final class Receiver {
  private final LinkHistory links;
  private final Schedule schedule;
  private final SlotLayout layout;
  private final Journal journal;
  private final EstimateSink decoder;
  private final SlotSink echo;
  private final SymbolSink symbols = new Forward();
  private final SlotSink demodulator;
  private final Deque<Flight> spare = new ArrayDeque<>();
  private final float[] values;
  private final float[] response;

  private @Nullable Flight[] flights;
  private @Nullable RoundSample sample;

  /** A group of which some rounds are still to come. */
  private static final class Flight {
    final Link link;
    final InnerCode.Decoder combiner;
    final InnerCode.@Nullable Responder responder;
    long group;
    int roundsTold;
    int lastRound;

    Flight(Link link) {
      this.link = link;
      combiner = link.inner().newDecoder(link.layout().values(), link.quality());
      responder = link.inner().newResponder(link.layout().values()).orElse(null);
    }
  }

  public Receiver(Link link, Journal journal, EstimateSink decoder, SlotSink wire) {
    links = new LinkHistory(link);
    this.journal = journal;
    this.decoder = decoder;
    schedule = link.schedule();
    layout = link.layout();
    values = new float[layout.values()];
    response = new float[layout.values()];
    flights = new Flight[schedule.groupsInFlight()];
    echo = link.waveform().newModulator(wire);
    demodulator = link.waveform().newDemodulator(symbols);
    while (spare.size() < flights.length) {
      spare.push(new Flight(link));
    }
  }

  /** Where the forward samples go. */
  public SlotSink forward() {
    return demodulator;
  }

  /** Where the forward symbols go, for a caller that has its own demodulator. */
  public SymbolSink symbols() {
    return symbols;
  }

  /** The link of each group, which tuning changes. */
  public LinkHistory links() {
    return links;
  }

  /** Copies the next group to begin into that sample. */
  void sample(RoundSample next) {
    sample = next;
  }

  private final class Forward implements SymbolSink {
    private int relocksUntold;

    @Override
    public void relocked(long slot) {
      relocksUntold += slot > schedule.leadIn() ? 1 : 0;
    }

    private void tellRelocks(long slot) {
      for (; relocksUntold > 0; relocksUntold--) {
        journal.relocked(slot, true);
      }
    }

    @Override
    public void symbols(long slot, float[] symbols, double noiseVariance) {
      long group = schedule.group(slot);
      if (group == Schedule.IDLE) {
        echo.slot(slot, symbols);
        return;
      }
      tellRelocks(slot);
      Flight flight = flight(group);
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
      echo.slot(slot, symbols);
      double variance =
          Double.isNaN(noiseVariance)
              ? 1 / flight.link.quality().rho()
              : layout.valueVariance(noiseVariance);
      flight.combiner.receive(round, values, variance);
      if (sample != null) {
        sample.heard(group, round, values, variance);
      }
      told(flight);
    }

    @Override
    public void lost(long slot) {
      echo.lost(slot);
      long group = schedule.group(slot);
      if (group != Schedule.IDLE) {
        tellRelocks(slot);
        journal.forwardLost(slot);
        told(flight(group));
      }
    }
  }

  private Flight flight(long group) {
    Flight flight = flights[place(group)];
    while (flight != null && flight.group != group) {
      widen();
      flight = flights[place(group)];
    }
    if (flight == null) {
      Link link = links.of(group);
      flight = spare.poll();
      if (flight == null || flight.link != link) {
        flight = new Flight(link);
      }
      if (sample != null) {
        sample.begun(group, link);
      }
      flight.group = group;
      flight.roundsTold = 0;
      flight.lastRound = 0;
      flight.combiner.start();
      if (flight.responder != null) {
        flight.responder.start();
      }
      flights[place(group)] = flight;
    }
    return flight;
  }

  /** A group that waits for word of a lost datagram stays open longer than the schedule says. */
  private void widen() {
    @Nullable Flight[] narrow = flights;
    flights = new Flight[2 * narrow.length];
    for (Flight flight : Arrays.asList(narrow)) {
      if (flight != null) {
        flights[place(flight.group)] = flight;
      }
    }
  }

  private int place(long group) {
    return (int) (group % flights.length);
  }

  private void told(Flight flight) {
    if (++flight.roundsTold < schedule.rounds()) {
      return;
    }
    Estimates estimates = decoder.claim();
    if (estimates == null) {
      for (int place = 0; place < layout.frames(); place++) {
        journal.dropped(flight.group * layout.frames() + place);
      }
    } else {
      estimates.group = flight.group;
      estimates.variance = flight.combiner.estimate(estimates.values);
      decoder.publish(estimates);
    }
    if (sample != null && sample.ended(flight.group)) {
      sample = null;
    }
    flights[place(flight.group)] = null;
    spare.push(flight);
  }
}
