package backchannel.phy.schedule;

import backchannel.experiment.LinkDirection;
import backchannel.phy.slot.Turn;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * When each direction is on the air, and which slot of the feedback link answers which forward one.
 * Both streams count air time, so in half duplex each is silent for much of it.
 *
 * <p>Only an answer that the inner code takes needs a whole slot. The others, a header and perhaps
 * an ACK, are <i>short</i>, and several share one. Each place in the forward turn has room for one
 * kind, or for no answer, so that neither end needs to be told where an answer lies.
 */
public final class Turns {
  /** In place of a slot or a share, where there is none. */
  public static final int NONE = -1;

  /** Each slot is answered while it arrives. */
  public static final Turns FULL_DUPLEX =
      new Turns(Turn.ALWAYS, Turn.ALWAYS, 0, new int[] {0}, new int[] {NONE});

  /**
   * The slots between the turns.
   *
   * @param afterForward the guard before the feedback turn
   * @param afterFeedback the guard after it, with the time that the signals are under way
   * @param advance how long before its time on the air the receiver must make a slot. The feedback
   *     stream is numbered from when it is made, and so runs this far behind the forward one
   */
  public record Spacing(int afterForward, int afterFeedback, int advance) {}

  private final Turn forward;
  private final Turn feedback;
  private final int advance;

  // By place in the forward turn.
  private final int[] waits;
  private final int[] shares;

  /** By place in the feedback turn: the wait of the whole answer that fills it. */
  private final int[] wholeWaits;

  private Turns(Turn forward, Turn feedback, int advance, int[] waits, int[] shares) {
    this.forward = forward;
    this.feedback = feedback;
    this.advance = advance;
    this.waits = waits;
    this.shares = shares;
    wholeWaits = new int[feedback.slots()];
    Arrays.fill(wholeWaits, NONE);
    for (int place = 0; place < waits.length; place++) {
      if (hasWholeAnswer(place)) {
        wholeWaits[feedback.place(answerSlot(place))] = waits[place];
      }
    }
  }

  /**
   * Lays out a cycle. With no answers at all, the forward direction keeps the air.
   *
   * @param whole the places of the forward turn that get a whole slot back. Answers keep their
   *     order, so any places with short answers must come before them
   * @param sharing the short answers in a slot; 0 if the other places get no answer
   * @param minTurn the shortest turn that will do in a cycle of so many slots
   */
  public static Turns halfDuplex(
      int slots, IntPredicate whole, int sharing, Spacing spacing, IntUnaryOperator minTurn) {
    int[] places = new int[slots];
    int[] shares = new int[slots];
    int used = 0;
    for (int place = 0; place < slots; place++) {
      shares[place] = whole.test(place) || sharing == 0 ? NONE : place % sharing;
      used += whole.test(place) || shares[place] == 0 ? 1 : 0;
      places[place] = whole.test(place) || sharing > 0 ? used - 1 : NONE;
    }
    if (used == 0) {
      return new Turns(Turn.ALWAYS, new Turn(1, 0, 0), 0, new int[] {NONE}, new int[] {NONE});
    }
    int rest = slots + spacing.afterForward + spacing.afterFeedback;
    int back = Math.max(used, minTurn.applyAsInt(rest + used));
    int cycle = rest + back;
    // The last answer waits least, and must be there a slot before it is sent.
    int first = slots + spacing.afterForward - spacing.advance;
    while (first + used <= slots) {
      first += cycle;
    }
    int[] waits = new int[slots];
    for (int place = 0; place < slots; place++) {
      waits[place] = places[place] == NONE ? NONE : first + places[place] - place;
    }
    return new Turns(
        new Turn(cycle, 0, slots), new Turn(cycle, first, back), spacing.advance, waits, shares);
  }

  public Turn forward() {
    return forward;
  }

  public Turn feedback() {
    return feedback;
  }

  public Turn of(LinkDirection direction) {
    return direction == LinkDirection.FORWARD ? forward : feedback;
  }

  /** See {@link Spacing}. */
  public int advance() {
    return advance;
  }

  /** The feedback slot with the answer to a forward one, or {@link #NONE}. */
  public long answerSlot(long slot) {
    return !forward.onAir(slot) || waits[forward.place(slot)] == NONE
        ? NONE
        : slot + waits[forward.place(slot)];
  }

  /** The number of that answer among those in its slot, or {@link #NONE} if it is not short. */
  public int share(long slot) {
    return forward.onAir(slot) ? shares[forward.place(slot)] : NONE;
  }

  public boolean hasWholeAnswer(long slot) {
    return answerSlot(slot) != NONE && share(slot) == NONE;
  }

  /** The forward slot whose whole answer fills a feedback slot; negative if there is none. */
  public long answered(long slot) {
    return !feedback.onAir(slot) || wholeWaits[feedback.place(slot)] == NONE
        ? NONE
        : slot - wholeWaits[feedback.place(slot)];
  }

  /** The fewest slots from a forward slot to its answer's. */
  public int minWait() {
    return answerWaits().min().orElse(0);
  }

  public int maxWait() {
    return answerWaits().max().orElse(0);
  }

  private IntStream answerWaits() {
    return Arrays.stream(waits).filter(wait -> wait != NONE);
  }
}
