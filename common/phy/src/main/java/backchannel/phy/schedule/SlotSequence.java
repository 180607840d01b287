package backchannel.phy.schedule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The slots that a group takes, in order. Each has a step: its number among them, which runs on
 * through the group's transmissions.
 *
 * <p>They come in stages, and the next stage waits for all the answers to one. A round is one
 * stage, with a slot for each part of it. An echo can go back part by part, but a code's own
 * answer, or a stop signal, is known only when the whole round has come. So if that has several
 * parts, a stage of silent polls follows, whose answers bring it back. A round of one part brings
 * back the first part of its answer itself, and polls in the same stage fetch any others.
 *
 * <p>A group of variable length can skip to a last poll, which closes it: that tells the receiver
 * that no further round will come.
 */
public final class SlotSequence {
  /** What goes back for the slots of a stage. */
  public enum Answer {
    /** An echo or the code's own answer, which the encoder takes. */
    FEEDBACK,
    /**
     * The same where the code has no use for it, as after the last round. It only shows that the
     * slot arrived.
     */
    UNHEEDED,
    /** Nothing but the header. */
    SILENCE,
    /** The {@link StopRule}'s signal, such as ACK or NACK. */
    STOP_SIGNAL
  }

  /**
   * The slots of a round that leave with no wait for an answer.
   *
   * @param first its first step in the first transmission
   * @param dataParts those of its parts, at its start, that are not polls
   */
  public record Stage(int round, int first, int parts, int dataParts, Answer answer) {}

  private final List<Stage> stages = new ArrayList<>();
  private final Stage[] byStep;
  private final int rounds;
  private final int dataSlots;
  private final int feedbackSlots;

  /** For rounds of so many parts each, which are echoed part by part, with no stop signal. */
  public SlotSequence(List<Integer> parts) {
    this(parts, List.of(), Answer.FEEDBACK, Answer.UNHEEDED, false);
  }

  /**
   * For rounds of so many parts each.
   *
   * @param answerParts those of each round's answer; none if the rounds are echoed part by part
   * @param between what answers every round but the last
   * @param closes whether it ends with the poll that closes a group
   */
  public SlotSequence(
      List<Integer> parts, List<Integer> answerParts, Answer between, Answer last, boolean closes) {
    rounds = parts.size();
    for (int round = 0; round < rounds; round++) {
      int count = parts.get(round);
      Answer due = round < rounds - 1 ? between : last;
      boolean own = due == Answer.FEEDBACK && !answerParts.isEmpty();
      int fetched = own ? answerParts.get(round) : due == Answer.STOP_SIGNAL ? 1 : 0;
      if (count == 1 || (answerParts.isEmpty() && fetched == 0)) {
        add(round, Math.max(count, fetched), count, due);
      } else {
        add(round, count, count, Answer.SILENCE);
        if (fetched > 0) {
          add(round, fetched, 0, due);
        }
      }
    }
    if (closes) {
      add(rounds, 1, 0, Answer.SILENCE);
    }
    byStep =
        stages.stream()
            .flatMap(stage -> Collections.nCopies(stage.parts, stage).stream())
            .toArray(Stage[]::new);
    dataSlots = stages.stream().mapToInt(Stage::dataParts).sum();
    feedbackSlots =
        (int) Arrays.stream(byStep).filter(stage -> stage.answer == Answer.FEEDBACK).count();
  }

  private void add(int round, int parts, int dataParts, Answer answer) {
    int first = stages.stream().mapToInt(Stage::parts).sum();
    stages.add(new Stage(round, first, parts, dataParts, answer));
  }

  public int rounds() {
    return rounds;
  }

  /** In a transmission, as are the counts that follow. */
  public int stages() {
    return stages.size();
  }

  public int slots() {
    return byStep.length;
  }

  /** The fewest that a group can take. */
  public int leastSlots() {
    return closes(byStep.length - 1)
        ? stages.stream().filter(stage -> stage.round == 0).mapToInt(Stage::parts).sum()
        : byStep.length;
  }

  /** Those that are not polls. */
  public int dataSlots() {
    return dataSlots;
  }

  /** Those whose answers the encoder takes. */
  public int feedbackSlots() {
    return feedbackSlots;
  }

  public int maxParts() {
    return stages.stream().mapToInt(Stage::parts).max().orElseThrow();
  }

  public Stage stage(int step) {
    return byStep[step % byStep.length];
  }

  /** Whether that step is silent. */
  public boolean poll(int step) {
    return part(step) >= stage(step).dataParts;
  }

  /** Whether it is the poll that closes a group. */
  public boolean closes(int step) {
    return stage(step).round == rounds;
  }

  /** Whether the encoder takes the answer to that step. */
  public boolean needsFeedback(int step) {
    return stage(step).answer == Answer.FEEDBACK;
  }

  public int part(int step) {
    return step % byStep.length - stage(step).first;
  }

  public int transmission(int step) {
    return step / byStep.length;
  }

  /** The first step of the stage after this step's. */
  public int nextStage(int step) {
    return step - part(step) + stage(step).parts;
  }

  /** Whether the step's stage is the last of its transmission. */
  public boolean endsTransmission(int step) {
    return nextStage(step) % byStep.length == 0;
  }

  /** Whether the step is the last that carries any of its transmission. */
  public boolean endsData(int step) {
    Stage stage = stage(step);
    return stage.round == rounds - 1 && part(step) == stage.dataParts - 1;
  }

  /** A step's number within its round, which runs on from the parts through the polls. */
  public int placeInRound(int step) {
    Stage stage = stage(step);
    return part(step) + (stage.dataParts == 0 && !closes(step) ? byStep[stage.first - 1].parts : 0);
  }

  /** The step with that {@link #placeInRound}, or −1 if there is none. */
  public int step(int transmission, long round, long place) {
    for (Stage stage : stages) {
      if (stage.round == round) {
        boolean exists =
            place < byStep.length - stage.first && byStep[stage.first + (int) place].round == round;
        return exists ? transmission * byStep.length + stage.first + (int) place : -1;
      }
    }
    return -1;
  }
}
