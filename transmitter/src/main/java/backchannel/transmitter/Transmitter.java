package backchannel.transmitter;

import backchannel.coding.FeedbackCode;
import backchannel.phy.design.AirInterface;
import backchannel.phy.frame.FrameEncoder;
import backchannel.phy.frame.FrameFormat;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.harq.Verdict;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.header.RoundSink;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.schedule.Scheduler;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.SlotSequence.Answer;
import backchannel.phy.schedule.SlotSequence.Stage;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives slots of symbols, and takes the symbols that come back. It belongs to one thread, and never
 * waits.
 */
public final class Transmitter implements RoundSink {
  private final LongFunction<FeedbackCode> codes;
  private final Schedule schedule;
  private final Scheduler scheduler;
  private final SlotSequence sequence;
  private final FrameFormat format;
  private final SlotLayout layout;
  private final FrameSource source;
  private final FrameEncoder frames;
  private final @Nullable Verdict verdict;
  private final Clock clock;
  private final Pace pace;
  private final Journal journal;
  private final HeaderWriter forwardLink;
  private final GroupInFlight[] inFlight;
  private final SlotHeader next = new SlotHeader();
  private final byte[][] sharedPayloads;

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
    final FeedbackCode code;
    final FeedbackCode.Encoder encoder;

    // A group has arrays of its own only for what must outlast a slot.
    final byte[][] payloads = verdict == null ? sharedPayloads : format.newPayloads();
    final float[][] sent = format.newRounds(schedule.adaptive() ? values.clone() : values);
    final float[][] heard = format.newRounds(values);

    /** The parts of its stage that were sent and not answered. */
    final BitSet awaited = new BitSet();

    long group;

    /** The first of its stage. */
    int step;

    int partsAnswered;

    GroupInFlight(FeedbackCode code) {
      this.code = code;
      encoder = code.newEncoder(layout.blocks());
    }
  }

  /** {@code codes} gives the inner code of each group. */
  public Transmitter(
      FrameSource source,
      AirInterface air,
      LongFunction<FeedbackCode> codes,
      Clock clock,
      Journal journal,
      HeaderWriter forwardLink) {
    this(source, air, codes, clock, new Pace.Steady(air.schedule()), journal, forwardLink);
  }

  Transmitter(
      FrameSource source,
      AirInterface air,
      LongFunction<FeedbackCode> codes,
      Clock clock,
      Pace pace,
      Journal journal,
      HeaderWriter forwardLink) {
    this.pace = pace;
    this.source = source;
    this.codes = codes;
    this.clock = clock;
    this.journal = journal;
    this.forwardLink = forwardLink;
    schedule = air.schedule();
    scheduler = schedule.newScheduler();
    sequence = schedule.sequence();
    format = air.frames();
    layout = air.layout();
    frames = air.frames().newEncoder();
    verdict = air.verdict();
    sharedPayloads = format.newPayloads();

    values = new float[layout.values()];
    symbols = forwardLink.newSlot();
    // The adaptive schedule keeps one more group prepared than its window lets out.
    inFlight = new GroupInFlight[schedule.groupsInFlight() + (schedule.adaptive() ? 1 : 0)];
    Arrays.setAll(inFlight, i -> new GroupInFlight(codes.apply(0)));
  }

  /** Sets the time at which the stream starts. */
  public void start(long nanos) {
    startNanos = nanos;
    pace.start(nanos);
  }

  public long nextSlot() {
    return nextSlot;
  }

  public long dueNanos(long slot) {
    return pace.dueNanos(slot);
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
    FeedbackCode code = codes.apply(group);
    if (inFlight[place(group)].code != code) {
      inFlight[place(group)] = new GroupInFlight(code);
    }
    GroupInFlight flight = inFlight[place(group)];
    flight.group = group;
    flight.awaited.clear();
    for (int place = 0; place < layout.frames(); place++) {
      source.fill(group * layout.frames() + place, flight.payloads[place]);
    }
    startTransmission(flight, 0);
  }

  private void startTransmission(GroupInFlight flight, int transmission) {
    flight.encoder.start(frames.encode(flight.group, transmission, flight.payloads));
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
    Stage stage = sequence.stage(next.step());
    int part = sequence.part(next.step());
    if (repeat) {
      journal.unheard(flight.group, next.step());
    } else {
      if (part == 0) {
        beginStage(flight, stage, next.step());
      }
      flight.awaited.set(part);
    }
    double power = 0;
    if (stage.poll()) {
      Arrays.fill(symbols, 0);
    } else {
      float[] round = flight.sent[stage.round()];
      layout.toSymbols(round, part, symbols);
      power = layout.power(round, symbols);
    }
    long now = clock.nanos();
    journal.sent(
        slot,
        flight.group,
        next.step(),
        power,
        idleSlots,
        schedule.realtime() ? dueNanos(slot) : now,
        now);
    idleSlots = 0;
  }

  private void beginStage(GroupInFlight flight, Stage stage, int step) {
    // A timetable goes on, whatever is missing of the stage before.
    for (int part = flight.awaited.nextSetBit(0);
        part >= 0 && needsAnswer(flight.step);
        part = flight.awaited.nextSetBit(part + 1)) {
      journal.unheard(flight.group, flight.step + part);
    }
    flight.awaited.clear();
    flight.step = step;
    flight.partsAnswered = 0;
    if (stage.first() == 0 && step > 0) {
      startTransmission(flight, sequence.transmission(step));
    }
    if (!stage.poll()) {
      flight.encoder.send(stage.round(), flight.sent[stage.round()]);
    }
  }

  private boolean needsAnswer(int step) {
    return schedule.adaptive() || sequence.stage(step).answer() == Answer.FEEDBACK;
  }

  /** Takes the answer to a slot: an echo or the inner code's own answer, or a verdict. */
  @Override
  public void symbols(long slot, SlotHeader header, float[] heard, double noiseVariance) {
    slotsAnswered = Math.max(slotsAnswered, slot + 1);
    if (schedule.adaptive() && slot >= nextSlot) {
      // A medium whose clock runs fast can return more than it was given.
      return;
    }
    pace.returned(slot, clock, nextSlot);
    boolean awaited = isAwaited(header);
    if (schedule.adaptive() ? awaited : !header.idle() && needsAnswer(header.step())) {
      journalAnswer(slot, header, Math.max(0, clock.nanos() - dueNanos(slot)), noiseVariance);
    }
    if (!awaited) {
      scheduler.answered(slot, SlotHeader.IDLE, 0, false);
      return;
    }
    GroupInFlight flight = inFlight[place(header.group())];
    Stage stage = sequence.stage(flight.step);
    int part = header.step() - flight.step;
    flight.awaited.clear(part);
    boolean whole = ++flight.partsAnswered == stage.parts();
    if (stage.answer() == Answer.FEEDBACK) {
      layout.toValues(heard, flight.heard[stage.round()], part);
      if (whole) {
        flight.encoder.feedback(stage.round(), flight.heard[stage.round()]);
      }
    }
    boolean ended =
        whole
            && stage.first() + stage.parts() == sequence.slots()
            && (verdict == null
                || sequence.transmission(flight.step) == schedule.transmissions() - 1
                || verdict.isAck(heard));
    scheduler.answered(slot, flight.group, part, ended);
    if (ended && schedule.adaptive()) {
      journal.ended(flight.group);
    }
  }

  /** Whether it answers a part of its group's latest stage, and is the first to. */
  private boolean isAwaited(SlotHeader header) {
    if (header.idle()) {
      return false;
    }
    GroupInFlight flight = inFlight[place(header.group())];
    return flight.group == header.group()
        && header.step() >= flight.step
        && flight.awaited.get(header.step() - flight.step);
  }

  /** This is only counted. The scheduler must find a loss by itself, as it would behind a radio. */
  @Override
  public void lost(long slot, SlotHeader header) {
    slotsAnswered = Math.max(slotsAnswered, slot + 1);
    if (schedule.adaptive()) {
      journal.feedback(slot, Journal.NO_GROUP, Journal.LOST, Double.NaN);
    } else if (!header.idle() && needsAnswer(header.step())) {
      journalAnswer(slot, header, Journal.LOST, Double.NaN);
    }
  }

  @Override
  public void relocked(long slot) {
    newRelocks += slot > schedule.leadIn() ? 1 : 0;
  }

  @Override
  public void estimated(ChannelResponse response) {
    journal.estimated(false, response);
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
