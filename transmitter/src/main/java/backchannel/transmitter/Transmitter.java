package backchannel.transmitter;

import backchannel.coding.InnerCode;
import backchannel.coding.signal.SampleKernels;
import backchannel.phy.frame.FrameEncoder;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.SlotSink;
import backchannel.phy.waveform.SymbolSink;
import java.util.Arrays;
import java.util.function.LongFunction;

/**
 * Gives slots of symbols, and takes the symbols that come back. It belongs to one thread, and never
 * waits.
 */
public final class Transmitter implements SymbolSink {
  private final LongFunction<InnerCode> codes;
  private final Schedule schedule;
  private final SlotLayout layout;
  private final FrameSource source;
  private final Clock clock;
  private final Journal journal;
  private final FrameEncoder frames;
  private final SlotSink modulator;
  private final GroupInFlight[] inFlight;
  private final byte[] info;
  private final float[] values;
  private final float[] symbols;
  private long startNanos;
  private long nextSlot;
  private long groupsBegun;
  private long slotsAnswered;
  private int relocksUntold;

  /** A group of which some rounds are still to be sent. */
  private final class GroupInFlight {
    final InnerCode code;
    final InnerCode.Encoder encoder;

    /** The slot whose feedback the next round could use, or -1. */
    long awaited = -1;

    boolean heard;

    GroupInFlight(InnerCode code) {
      this.code = code;
      encoder = code.newEncoder(layout.values());
    }
  }

  /** {@code codes} gives the inner code of each group. */
  public Transmitter(
      FrameSource source,
      FrameFormat format,
      LongFunction<InnerCode> codes,
      Schedule schedule,
      Clock clock,
      Journal journal,
      SlotSink modulator) {
    this.source = source;
    this.codes = codes;
    this.schedule = schedule;
    this.clock = clock;
    this.journal = journal;
    this.modulator = modulator;
    layout = format.layout();
    frames = format.newEncoder();
    info = new byte[format.outer().infoBits()];
    values = new float[layout.values()];
    symbols = new float[2 * layout.symbols()];
    inFlight = new GroupInFlight[schedule.groupsInFlight()];
    Arrays.setAll(inFlight, i -> new GroupInFlight(codes.apply(0)));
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
    InnerCode code = codes.apply(group);
    if (inFlight[place(group)].code != code) {
      inFlight[place(group)] = new GroupInFlight(code);
    }
    inFlight[place(group)].encoder.start(values);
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
      GroupInFlight flight = inFlight[place(group)];
      boolean unheard = round > 0 && !flight.heard;
      flight.encoder.send(round, values);
      flight.awaited = slot;
      flight.heard = false;
      layout.toSymbols(values, symbols);
      long now = clock.nanos();
      journal.sent(
          slot,
          SampleKernels.INSTANCE.energy(values) / values.length,
          unheard,
          schedule.realtime() ? dueNanos(slot) : now,
          now);
    }
    modulator.slot(slot, symbols);
  }

  private int place(long group) {
    return (int) (group % inFlight.length);
  }

  @Override
  public void relocked(long slot) {
    relocksUntold += slot > schedule.leadIn() ? 1 : 0;
  }

  /** Takes the echo of a slot, from which the inner code learns the noise on it. */
  @Override
  public void symbols(long slot, float[] heard, double noiseVariance) {
    if (!needed(slot)) {
      return;
    }
    journal.feedback(slot, Math.max(0, clock.nanos() - dueNanos(slot)), noiseVariance);
    GroupInFlight flight = inFlight[place(schedule.group(slot))];
    if (flight.awaited == slot) {
      layout.toValues(heard, values);
      flight.encoder.feedback(schedule.round(slot), values);
      flight.heard = true;
    }
  }

  @Override
  public void lost(long slot) {
    if (needed(slot)) {
      journal.feedback(slot, Journal.LOST, Double.NaN);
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
