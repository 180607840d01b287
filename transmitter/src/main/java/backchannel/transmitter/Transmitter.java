package backchannel.transmitter;

import backchannel.coding.InnerCode;
import backchannel.coding.signal.SampleKernels;
import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameEncoder;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.harq.Verdict;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.header.RoundSink;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.Scheduler;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import java.util.Arrays;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives slots of symbols, and takes the symbols that come back. It belongs to one thread, and never
 * waits.
 */
public final class Transmitter implements RoundSink {
  private final LongFunction<InnerCode> codes;
  private final Schedule schedule;
  private final Scheduler scheduler;
  private final SlotLayout layout;
  private final FrameSource source;
  private final FrameEncoder frames;
  private final @Nullable Verdict verdict;
  private final Clock clock;
  private final Journal journal;
  private final HeaderWriter forwardLink;
  private final GroupInFlight[] inFlight;
  private final SlotHeader next = new SlotHeader();
  private final byte[] sharedPayload;
  private final float[] values;
  private final float[] symbols;

  private long startNanos;
  private long nextSlot;
  private long groupsPrepared;
  private long slotsAnswered;
  private int idleSlots;
  private int newRelocks;

  /** A group of which something is still to be sent. */
  private final class GroupInFlight {
    final InnerCode code;
    final InnerCode.Encoder encoder;

    // Each has its own only if it may have to be sent again.
    final byte[] payload = verdict == null ? sharedPayload : sharedPayload.clone();
    final float[] lastRound = schedule.adaptive() ? values.clone() : values;

    long group;
    int step;
    boolean awaitsAnswer;

    GroupInFlight(InnerCode code) {
      this.code = code;
      encoder = code.newEncoder(layout.values());
    }
  }

  /** {@code codes} gives the inner code of each group. */
  public Transmitter(
      FrameSource source,
      AirInterface air,
      LongFunction<InnerCode> codes,
      Clock clock,
      Journal journal,
      HeaderWriter forwardLink) {
    this.source = source;
    this.codes = codes;
    this.clock = clock;
    this.journal = journal;
    this.forwardLink = forwardLink;
    schedule = air.schedule();
    scheduler = schedule.newScheduler();
    layout = air.layout();
    frames = air.frames().newEncoder();
    verdict = air.verdict();
    sharedPayload = new byte[air.frames().payloadBits()];
    values = new float[layout.values()];
    symbols = forwardLink.newSlot();
    // The adaptive schedule keeps one more group prepared than its window lets out.
    inFlight = new GroupInFlight[schedule.groupsInFlight() + (schedule.adaptive() ? 1 : 0)];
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

  /** Does now what the next slot may need that no feedback can change. */
  public void prepare() {
    long group = scheduler.upcomingGroup(nextSlot);
    if (group != groupsPrepared) {
      return;
    }
    groupsPrepared++;
    InnerCode code = codes.apply(group);
    if (inFlight[place(group)].code != code) {
      inFlight[place(group)] = new GroupInFlight(code);
    }
    GroupInFlight flight = inFlight[place(group)];
    flight.group = group;
    flight.awaitsAnswer = false;
    startTransmission(flight, 0);
  }

  private void startTransmission(GroupInFlight flight, int transmission) {
    for (int place = 0; place < layout.frames(); place++) {
      long frame = flight.group * layout.frames() + place;
      if (transmission == 0) {
        source.fill(frame, flight.payload);
      }
      float[] encoded = frames.encode(frame, transmission, flight.payload);
      System.arraycopy(encoded, 0, values, place * encoded.length, encoded.length);
    }
    flight.encoder.start(values);
  }

  /** Sends the next slot, with whatever feedback has come. */
  public void send() {
    prepare();
    long slot = nextSlot++;
    long streamNanos = schedule.realtime() ? clock.nanos() - startNanos : schedule.dueNanos(slot);
    boolean repeat = scheduler.choose(slot, streamNanos, next);
    if (next.idle()) {
      idleSlots += schedule.adaptive() && slot >= schedule.leadIn() ? 1 : 0;
      Arrays.fill(symbols, 0);
    } else {
      fillSlot(slot, inFlight[place(next.group())], repeat);
    }
    forwardLink.send(slot, next, symbols);
  }

  private void fillSlot(long slot, GroupInFlight flight, boolean repeat) {
    boolean unheard = flight.awaitsAnswer;
    if (!repeat) {
      if (next.round() == 0 && next.transmission() > 0) {
        startTransmission(flight, next.transmission());
      }
      flight.encoder.send(next.round(), flight.lastRound);
      flight.step = next.step(schedule.rounds());
      flight.awaitsAnswer = true;
    }
    layout.toSymbols(flight.lastRound, symbols);
    double power = SampleKernels.INSTANCE.energy(flight.lastRound) / values.length;
    long now = clock.nanos();
    journal.sent(
        slot,
        flight.group,
        power,
        unheard,
        idleSlots,
        schedule.realtime() ? dueNanos(slot) : now,
        now);
    idleSlots = 0;
  }

  /**
   * Takes the answer to a slot: an echo, from which the inner code learns the noise, or a verdict.
   */
  @Override
  public void symbols(long slot, SlotHeader header, float[] heard, double noiseVariance) {
    slotsAnswered = Math.max(slotsAnswered, slot + 1);
    if (schedule.adaptive() && slot >= nextSlot) {
      // A medium whose clock runs fast can return more than it was given.
      return;
    }
    boolean awaited = isAwaited(header);
    boolean lastRound = header.round() == schedule.rounds() - 1;
    if (schedule.adaptive() ? awaited : !header.idle() && !lastRound) {
      journalAnswer(slot, header, Math.max(0, clock.nanos() - dueNanos(slot)), noiseVariance);
    }
    if (!awaited) {
      scheduler.answered(slot, SlotHeader.IDLE, false);
      return;
    }
    GroupInFlight flight = inFlight[place(header.group())];
    flight.awaitsAnswer = false;
    if (!lastRound) {
      layout.toValues(heard, values);
      flight.encoder.feedback(header.round(), values);
    }
    boolean ended =
        lastRound
            && (verdict == null
                || header.transmission() == schedule.transmissions() - 1
                || verdict.isAck(heard));
    scheduler.answered(slot, flight.group, ended);
    if (ended && schedule.adaptive()) {
      journal.ended(flight.group);
    }
  }

  /** Whether it answers its group's latest round, and is the first to. */
  private boolean isAwaited(SlotHeader header) {
    if (header.idle()) {
      return false;
    }
    GroupInFlight flight = inFlight[place(header.group())];
    return flight.awaitsAnswer
        && flight.group == header.group()
        && flight.step == header.step(schedule.rounds());
  }

  /** This is only counted. The scheduler must find a loss by itself, as it would behind a radio. */
  @Override
  public void lost(long slot, SlotHeader header) {
    slotsAnswered = Math.max(slotsAnswered, slot + 1);
    if (schedule.adaptive()) {
      journal.feedback(slot, Journal.NO_GROUP, Journal.LOST, Double.NaN);
    } else if (!header.idle() && header.round() < schedule.rounds() - 1) {
      journalAnswer(slot, header, Journal.LOST, Double.NaN);
    }
  }

  @Override
  public void relocked(long slot) {
    newRelocks += slot > schedule.leadIn() ? 1 : 0;
  }

  private void journalAnswer(long slot, SlotHeader header, long loopNanos, double noiseVariance) {
    for (; newRelocks > 0; newRelocks--) {
      journal.relocked(header.group(), false);
    }
    journal.feedback(slot, header.group(), loopNanos, noiseVariance);
  }

  private int place(long group) {
    return (int) (group % inFlight.length);
  }
}
