package backchannel.receiver;

import backchannel.coding.FeedbackCode;
import backchannel.phy.design.AirInterface;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.SlotSequence.Stage;
import java.util.BitSet;

/** Gathers a group's slots into rounds for its inner decoder. It is used again for later groups. */
final class OpenGroup {
  final InnerDecoding inner;

  /** What went back for each part of its stage. They are empty if no slot ever comes again. */
  final float[][] savedAnswers;

  /** For the {@link NackWatch}. */
  long idleSlotsAtNack;

  private final AirInterface air;
  private final SlotSequence sequence;

  /** Where a round's parts are gathered, and the inner code's answer to it is kept, by round. */
  private final float[][] rounds;

  private final float[][] responses;

  /** The parts of its stage that have come, and the sum of their noise variances. */
  private final BitSet parts = new BitSet();

  private double noiseVariance;

  private HeardRounds heard;
  private long number;
  private int firstStep;
  private int stepsEnded;

  /** The latest round that came whole. */
  private int wholeRound;

  /** {@code values} and {@code response} serve the rounds of one part, for every group. */
  OpenGroup(AirInterface air, InnerDecoding inner, float[] values, float[] response) {
    this.air = air;
    this.inner = inner;
    sequence = air.schedule().sequence();
    heard = new HeardRounds(inner, air.frames());
    rounds = air.frames().newRounds(values);
    responses = responds() ? air.frames().newRounds(response) : new float[0][];
    int answerValues = air.schedule().repeatsSlots() ? air.headers().newSlot().length : 0;
    savedAnswers = new float[sequence.maxParts()][answerValues];
  }

  void begin(long group) {
    number = group;
    stepsEnded = 0;
    heard.accepted = false;
    beginStage(0);
  }

  void beginStage(int step) {
    firstStep = step;
    parts.clear();
    noiseVariance = 0;
    if (sequence.stage(step).first() == 0) {
      wholeRound = -1;
      heard.group = number;
      heard.transmission = sequence.transmission(step);
      heard.decoder.start();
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

  /** Whether the decoder has passed its frames, which then need no further transmission. */
  boolean accepted() {
    return heard.accepted;
  }

  /** Whether its inner code makes answers of its own, in place of echoes. */
  boolean responds() {
    return heard.decoder instanceof FeedbackCode.Responder;
  }

  /** Copies a step of the present stage. */
  void store(int step, float[] symbols, double symbolVariance) {
    Stage stage = sequence.stage(step);
    parts.set(step - firstStep);
    if (!stage.poll()) {
      air.layout().toValues(symbols, rounds[stage.round()], step - firstStep);
      noiseVariance += inner.valueVariance(air.layout(), symbolVariance);
    }
  }

  /** Gives the inner code the present round, if all its parts have come. */
  void passOnIfWhole() {
    Stage stage = sequence.stage(firstStep);
    if (!stage.poll() && parts.cardinality() == stage.parts()) {
      wholeRound = stage.round();
      heard.decoder.receive(wholeRound, rounds[wholeRound], noiseVariance / stage.parts());
    }
  }

  /** Fills a slot with the inner code's own answer, unless that lacked a part of its round. */
  boolean respond(int step, float[] symbols) {
    int round = sequence.stage(step).round();
    if (wholeRound != round) {
      return false;
    }
    if (parts.cardinality() == 1) {
      ((FeedbackCode.Responder) heard.decoder).answer(round, responses[round]);
    }
    air.layout().toSymbols(responses[round], step - firstStep, symbols);
    return true;
  }

  /** Counts a step as heard or given up, and tells whether a transmission is then to be decoded. */
  boolean endStep() {
    return sequence.endsData(stepsEnded++) && !heard.accepted;
  }

  /** Hands its rounds over, and tells whether the decoder had room for them. */
  @SuppressWarnings("ReferenceEquality") // A setting keeps its one object.
  boolean decode(GroupSink decoder) {
    HeardRounds room = decoder.decode(heard);
    if (room != null) {
      heard = room.inner == inner ? room : new HeardRounds(inner, air.frames());
    }
    return room != null;
  }
}
