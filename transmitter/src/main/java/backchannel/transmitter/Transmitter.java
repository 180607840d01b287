package backchannel.transmitter;

import backchannel.coding.InnerCode;
import backchannel.coding.signal.SampleKernels;
import backchannel.link.Clock;
import backchannel.link.Link;
import backchannel.link.Schedule;
import backchannel.link.SlotLayout;
import backchannel.link.SlotSink;
import backchannel.link.measure.Journal;
import backchannel.link.payload.FrameEncoder;
import backchannel.link.payload.FrameSource;
import backchannel.link.tuning.LinkHistory;
import backchannel.link.waveform.SymbolSink;
import java.util.Arrays;

/** Gives slots, and takes their feedback. It belongs to one thread, and never waits. */
public final class Transmitter {
  private final LinkHistory links;
  private final Schedule schedule;
  private final SlotLayout layout;
  private final boolean realtime;
  private final FrameSource source;
  private final Clock clock;
  private final Journal journal;
  private final FrameEncoder frames;
  private final SlotSink modulator;
  private final SlotSink demodulator;
  private final Flight[] flights;
  private final byte[] info;
  private final float[] values;
  private final float[] symbols;

  private long startNanos;
  private long nextSlot;
  private long groupsBegun;
  private long slotsAnswered;

  /** A group that is on its way. */
  private static final class Flight {
    final Link link;
    final InnerCode.Encoder encoder;

    /** The slot whose feedback the next round could use, or -1. */
    long awaited = -1;

    boolean heard;

    Flight(Link link) {
      this.link = link;
      encoder = link.inner().newEncoder(link.layout().values());
    }
  }

  public Transmitter(Link link, FrameSource source, Clock clock, Journal journal, SlotSink wire) {
    this.source = source;
    this.clock = clock;
    this.journal = journal;
    links = new LinkHistory(link);
    schedule = link.schedule();
    layout = link.layout();
    realtime = link.realtime();
    frames = new FrameEncoder(link);
    info = new byte[link.outer().infoBits()];
    values = new float[layout.values()];
    symbols = new float[2 * layout.symbols()];
    flights = new Flight[schedule.groupsInFlight()];
    Arrays.setAll(flights, i -> new Flight(link));
    modulator = link.waveform().newModulator(wire);
    demodulator = link.waveform().newDemodulator(new Feedback());
  }

  /** Where the feedback samples go. */
  public SlotSink feedback() {
    return demodulator;
  }

  /** The link of each group, which tuning changes. */
  public LinkHistory links() {
    return links;
  }

  /** Sets the time at which slot 0 is due. */
  public void start(long nanos) {
    startNanos = nanos;
  }

  public long nextSlot() {
    return nextSlot;
  }

  public long dueNanos(long slot) {
    return startNanos + schedule.dueNanos(slot);
  }

  /** On the virtual clock: whether the feedback that the next slot could need has had its turn. */
  public boolean answered() {
    return nextSlot < Math.max(slotsAnswered, schedule.leadIn()) + schedule.spacing();
  }

  /** Does now what the next slot needs that no feedback can change. */
  public void prepare() {
    long group = schedule.group(nextSlot);
    if (group != groupsBegun) {
      return;
    }
    groupsBegun++;
    for (int place = 0; place < layout.frames(); place++) {
      long frame = group * layout.frames() + place;
      source.fill(frame, info);
      float[] encoded = frames.encode(frame, info);
      System.arraycopy(encoded, 0, values, place * encoded.length, encoded.length);
    }
    Link link = links.of(group);
    if (flight(group).link != link) {
      flights[(int) (group % flights.length)] = new Flight(link);
    }
    flight(group).encoder.start(values);
  }

  /** Sends the next slot, with whatever feedback has come. */
  public void send() {
    prepare();
    long slot = nextSlot++;
    long group = schedule.group(slot);
    if (group == Schedule.IDLE) {
      Arrays.fill(symbols, 0);
    } else {
      int round = schedule.round(slot);
      Flight flight = flight(group);
      boolean blind = round > 0 && !flight.heard;
      flight.encoder.send(round, values);
      flight.awaited = slot;
      flight.heard = false;
      layout.toSymbols(values, symbols);
      long now = clock.nanos();
      journal.sent(
          slot,
          SampleKernels.INSTANCE.energy(values) / values.length,
          blind,
          realtime ? dueNanos(slot) : now,
          now);
    }
    modulator.slot(slot, symbols);
  }

  private Flight flight(long group) {
    return flights[(int) (group % flights.length)];
  }

  private final class Feedback implements SymbolSink {
    private int relocksUntold;

    @Override
    public void relocked(long slot) {
      relocksUntold += slot > schedule.leadIn() ? 1 : 0;
    }

    @Override
    public void symbols(long slot, float[] heard, double noiseVariance) {
      if (!needed(slot)) {
        return;
      }
      journal.feedback(slot, Math.max(0, clock.nanos() - dueNanos(slot)));
      Flight flight = flight(schedule.group(slot));
      if (flight.awaited == slot) {
        layout.toValues(heard, values);
        flight.encoder.feedback(schedule.round(slot), values);
        flight.heard = true;
      }
    }

    @Override
    public void lost(long slot) {
      if (needed(slot)) {
        journal.feedback(slot, Journal.LOST);
      }
    }

    /** Notes that a slot has had its answer, and tells whether a later round has a use for it. */
    private boolean needed(long slot) {
      slotsAnswered = Math.max(slotsAnswered, slot + 1);
      boolean needed =
          schedule.group(slot) != Schedule.IDLE && schedule.round(slot) < schedule.rounds() - 1;
      for (; needed && relocksUntold > 0; relocksUntold--) {
        journal.relocked(slot, false);
      }
      return needed;
    }
  }
}
