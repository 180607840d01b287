package backchannel.transmitter;

import backchannel.coding.FeedbackCode;
import backchannel.experiment.Experiment;
import backchannel.experiment.result.Count;
import backchannel.phy.design.AirInterface;
import backchannel.phy.header.HeaderWriter;
import backchannel.phy.header.RoundSink;
import backchannel.phy.payload.FrameSource;
import backchannel.phy.power.PowerLimiter;
import backchannel.phy.power.PowerWatch;
import backchannel.phy.schedule.Scheduler;
import backchannel.phy.schedule.Scheduler.Reply;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.schedule.StopRule;
import backchannel.phy.slot.ChannelResponse;
import backchannel.phy.slot.Clock;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.SlotClock;
import backchannel.phy.slot.Survey;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Sends the slots that its {@link Scheduler} chooses, and gives each group the answers that it
 * awaited. It belongs to one thread, and never waits.
 */
public final class Transmitter implements RoundSink {
  /** How often a payload that the virtual clock waits for is asked again. */
  private static final long POLL_NANOS = 1_000_000;

  private final FrameSource source;
  private final AirInterface air;
  private final LongFunction<FeedbackCode> codes;
  private final Clock clock;
  private final Journal journal;
  private final HeaderWriter forwardLink;
  private final PowerLimiter limiter;
  private final Pace pace;
  private final Scheduler scheduler;
  private final PauseWatch pauses;
  private final GroupEncoder.Shared shared;

  /** By a group's number modulo the length. One that has ended may have left its place. */
  private final @Nullable GroupEncoder[] groups;

  /** The latest to be freed is used first, since that is still in the processor's cache. */
  private final Deque<GroupEncoder> spare = new ArrayDeque<>();

  private final SlotHeader header = new SlotHeader();
  private final float[] symbols;

  private long startNanos;
  private long nextSlot;
  private long groupsReady;
  private int newRelocks;
  private long[] idealFlags = new long[1];
  private int idealWords;

  /**
   * {@code codes} gives the inner code of each group, and {@code portClock} any pace that the port
   * sets.
   */
  public Transmitter(
      FrameSource source,
      AirInterface air,
      Experiment.Stream stream,
      @Nullable SlotClock portClock,
      LongFunction<FeedbackCode> codes,
      Clock clock,
      Journal journal,
      PowerWatch watch,
      HeaderWriter forwardLink) {
    this.source = source;
    this.air = air;
    this.codes = codes;
    this.clock = clock;
    this.journal = journal;
    this.forwardLink = forwardLink;
    limiter = new PowerLimiter(air.layout(), journal, Count.FORWARD_VALUES_LIMITED, watch);
    pace = Pace.of(stream, portClock, air, clock, journal);
    scheduler = air.schedule().newScheduler(journal);
    pauses = new PauseWatch(scheduler, pace, air.schedule().nackPatienceSlots(), clock, journal);
    symbols = forwardLink.newSlot();
    shared = new GroupEncoder.Shared(air.frames(), journal);
    // One more is prepared than can be in flight.
    groups = new GroupEncoder[air.schedule().groupsInFlight() + 1];
    long groupValues = air.layout().values() * (air.schedule().sequence().dataSlots() + 2L);
    while (spare.size() < air.groupsToPrepare(groupValues)) {
      spare.push(new GroupEncoder(air, codes.apply(0), shared));
    }
  }

  /** Sets the time at which the stream starts. */
  public void start(long nanos) {
    startNanos = nanos;
    pace.start(nanos);
  }

  /**
   * The time until that many more slots may leave; endless if they wait for feedback. If they wait
   * for the payload, it is the time until {@link #prepare} should look again.
   */
  public long nanosUntil(int slots) {
    return pauses.holdsClock() ? POLL_NANOS : pace.nanosUntil(nextSlot, slots, clock);
  }

  /** Does now what the next slot may need that no feedback can change. */
  public void prepare() {
    long group = groupsReady;
    if (scheduler.upcomingGroup(nextSlot) != group) {
      return;
    }
    if (!source.ready()) {
      pauses.starved(group, nextSlot);
      return;
    }
    pauses.fed();
    FeedbackCode code = codes.apply(group);
    GroupEncoder encoder = groups[place(group)] == null ? spare.poll() : groups[place(group)];
    if (encoder == null || encoder.code != code) {
      encoder = new GroupEncoder(air, code, shared);
    }
    groups[place(group)] = encoder;
    encoder.begin(group, source);
    groupsReady++;
  }

  /** Sends the next slot, with whatever feedback has come. */
  public void send() {
    boolean passed =
        pace.overdue(nextSlot, clock) && scheduler.pass(nextSlot, streamNanos(), header);
    if (!passed) {
      prepare();
    }
    boolean repeat = !passed && scheduler.choose(nextSlot, streamNanos(), groupsReady, header);
    long slot = nextSlot++;
    if (header.idle()) {
      Arrays.fill(symbols, 0);
    } else {
      GroupEncoder group = encoderOf(header.group());
      if (!repeat && air.schedule().sequence().part(header.step()) == 0) {
        group.beginStage(header.step());
      }
      double power = group.fill(header, symbols, limiter);
      journal.sent(slot, header.group(), header.step(), power, pace.dueNanos(slot), clock.nanos());
    }
    forwardLink.send(slot, header, symbols);
  }

  private long streamNanos() {
    return pace.streamNanos(nextSlot, clock.nanos() - startNanos);
  }

  @Override
  public void idealFlags(int index, long word) {
    if (index == idealFlags.length) {
      idealFlags = Arrays.copyOf(idealFlags, 2 * index);
    }
    idealFlags[index] = word;
    idealWords = index + 1;
  }

  /** Takes the answer to a slot: an echo, the inner code's own answer, or a stop signal. */
  @Override
  public void symbols(long slot, SlotHeader held, float[] answer, double noiseVariance) {
    pace.returned(slot, clock, nextSlot);
    pauses.answered(slot);
    int words = idealWords;
    idealWords = 0;
    Reply reply = scheduler.answered(slot, held);
    if (reply == Reply.UNWANTED) {
      return;
    }
    if (newRelocks > 0) {
      journal.count(held.group(), Count.FEEDBACK_RELOCKS, newRelocks);
      newRelocks = 0;
    }
    long loopNanos = Math.max(0, clock.nanos() - pace.dueNanos(slot));
    journal.feedback(slot, held.group(), loopNanos, noiseVariance);
    if (reply == Reply.LATE) {
      return;
    }
    GroupEncoder group = encoderOf(held.group());
    group.hearIdeal(held.step(), idealFlags, words);
    boolean wanted = group.hear(held.step(), answer, reply == Reply.COMPLETE);
    if (reply == Reply.COMPLETE) {
      int next = air.stopRule().next(held.step(), answer, wanted);
      scheduler.proceed(slot, next);
      if (next == StopRule.ENDED) {
        spare.push(group);
        groups[place(held.group())] = null;
      }
    }
  }

  @Override
  public void lost(long slot, SlotHeader held) {
    pace.lost(slot);
    scheduler.lost(slot, held);
  }

  @Override
  public void silent(long slot) {
    pace.lost(slot);
  }

  @Override
  public void relocked(long slot) {
    newRelocks += slot > air.schedule().leadIn() ? 1 : 0;
  }

  @Override
  public void estimated(ChannelResponse response) {
    journal.estimated(false, response);
  }

  @Override
  public void observed(Reception reception) {
    journal.observed(false, reception);
  }

  @Override
  public void surveyed(Survey survey) {
    journal.surveyed(false, survey);
  }

  private GroupEncoder encoderOf(long group) {
    return Objects.requireNonNull(groups[place(group)]);
  }

  private int place(long group) {
    return (int) (group % groups.length);
  }
}
