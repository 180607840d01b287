package backchannel.receiver;

import backchannel.phy.design.AirInterface;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.SlotSequence.Stage;
import backchannel.phy.slot.IdealFlags;
import backchannel.phy.slot.Journal;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers a group's slots into rounds for its inner decoder. It is used again for later groups. */
final class OpenGroup {
  final InnerDecoding inner;

  /** What went back for each part of its stage. They are empty if no slot ever comes again. */
  final float[][] savedAnswers;

  /** For the {@link NackWatch}. */
  long idleSlotsAtNack;

  private final AirInterface air;
  private final SlotSequence sequence;
  private final RoundStore store;
  private final GroupSink decoder;

  /** Where a round's parts are gathered, by round. */
  private final float[][] rounds;

  private final AnswerWriter answers;

  /** The parts of its stage that have come, and the sum of their noise variances. */
  private final BitSet parts = new BitSet();

  private double noiseVariance;

  /** Null once its rounds are of no more use. */
  private @Nullable HeardRounds heard;

  private boolean responds;
  private boolean awaitsVerdict;
  private boolean accepted;
  private long number;
  private int firstStep;
  private int stepsEnded;

  /** Whether its present transmission has gone to be decoded. */
  private boolean handedOver;

  /** The latest round that came whole. */
  private int wholeRound;

  /** What all groups use. {@code values} and {@code response} serve the rounds of one part. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Shared(
      RoundStore store, GroupSink decoder, Journal journal, float[] values, float[] response) {}

  OpenGroup(AirInterface air, InnerDecoding inner, Shared shared) {
    this.air = air;
    this.inner = inner;
    sequence = air.schedule().sequence();
    store = shared.store;
    decoder = shared.decoder;
    rounds = air.frames().newRounds(shared.values);
    answers = new AnswerWriter(air.frames(), inner, shared.journal, shared.response);
    int answerValues = air.schedule().repeatsSlots() ? air.headers().newSlot().length : 0;
    savedAnswers = new float[sequence.maxParts()][answerValues];
  }

  void begin(long group) {
    number = group;
    stepsEnded = 0;
    accepted = false;
    beginStage(0);
  }

  void beginStage(int step) {
    firstStep = step;
    parts.clear();
    noiseVariance = 0;
    if (sequence.stage(step).first() == 0) {
      wholeRound = -1;
      heard = heard == null ? store.take(inner) : heard;
      responds = heard.responds;
      heard.group = number;
      heard.transmission = sequence.transmission(step);
      heard.decoder.start();
      answers.start();
      handedOver = false;
    } else if (sequence.closes(step)) {
      stepsEnded = step;
      answers.stop();
    }
  }

  long number() {
    return number;
  }

  /** That of its present stage. */
  int firstStep() {
    return firstStep;
  }

  /** Those that have come or been given up, over all transmissions. */
  int stepsEnded() {
    return stepsEnded;
  }

  boolean has(int part) {
    return parts.get(part);
  }

  /**
   * Whether it has gone to be decoded for a stop signal, and {@link #awaitAccepted} is yet to be
   * asked.
   */
  boolean awaitsVerdict() {
    return awaitsVerdict;
  }

  /** Whether {@link #awaitAccepted} would have to wait. */
  boolean atDecoder() {
    return awaitsVerdict && heard().atDecoder;
  }

  /**
   * Whether the decoder has passed its frames, which then need no further transmission. It waits
   * for the decoder if need be.
   */
  boolean awaitAccepted() {
    if (awaitsVerdict) {
      decoder.await(heard());
      awaitsVerdict = false;
      accepted = heard().accepted;
      if (accepted) {
        dropRounds();
      }
    }
    return accepted;
  }

  /** As {@link HeardRounds#responds}. */
  boolean responds() {
    return responds;
  }

  /** Copies a step of the present stage. */
  void store(int step, float[] symbols, double symbolVariance) {
    Stage stage = sequence.stage(step);
    parts.set(step - firstStep);
    if (!sequence.poll(step)) {
      air.layout().toValues(symbols, rounds[stage.round()], step - firstStep);
      noiseVariance += inner.valueVariance(air.layout(), symbolVariance);
    }
  }

  /** Gives the inner code the present round, when its last part has come, if that wants it. */
  void passOnIfWhole() {
    Stage stage = sequence.stage(firstStep);
    if (stage.round() == wholeRound
        || stage.dataParts() == 0
        || parts.nextClearBit(0) < stage.dataParts()) {
      return;
    }
    wholeRound = stage.round();
    if (answers.wantsMore()) {
      answers.silence(wholeRound, rounds[wholeRound]);
      heard().decoder.receive(wholeRound, rounds[wholeRound], noiseVariance / stage.dataParts());
    }
  }

  /** Fills a slot with a part of the answer that is made for it, unless its round lacked a part. */
  boolean respond(int step, float[] symbols) {
    int round = sequence.stage(step).round();
    if (wholeRound != round) {
      return false;
    }
    if (parts.cardinality() == 1) {
      answers.make(number, round, rounds[round], heard == null ? null : heard.decoder);
    }
    answers.fill(round, step - firstStep, symbols);
    return true;
  }

  /** As {@link AnswerWriter#account}, for the step that it has just responded to. */
  double accountForAnswer(int step) {
    return answers.account(number, sequence.stage(step).round(), step - firstStep);
  }

  /** Gives any ideal stop flags to the slot that answers that step, the first time or again. */
  void attachFlags(long slot, int step, IdealFlags beside) {
    if (step == firstStep && sequence.needsFeedback(step)) {
      answers.attach(slot, sequence.stage(step).round(), beside);
    }
  }

  /** Counts a step as heard or given up, and tells whether a transmission is then to be decoded. */
  boolean endStep() {
    boolean due = (sequence.endsData(stepsEnded++) || !answers.wantsMore()) && !handedOver;
    handedOver |= due;
    return due && !accepted;
  }

  /** Hands its rounds over, and tells whether the decoder had room for them. */
  boolean decode() {
    boolean taken = decoder.decode(heard());
    awaitsVerdict = taken && air.stopRule().needsDecoder();
    if (!awaitsVerdict) {
      dropRounds();
    }
    return taken;
  }

  /** Gives back the room for its rounds. */
  void dropRounds() {
    if (heard != null) {
      store.giveBack(heard);
      heard = null;
    }
  }

  private HeardRounds heard() {
    return Objects.requireNonNull(heard);
  }
}
