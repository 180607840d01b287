package backchannel.phy.design;

import backchannel.coding.BadInputException;
import backchannel.coding.ChannelQuality;
import backchannel.coding.FeedbackCode;
import backchannel.coding.FeedbackCodeProvider;
import backchannel.coding.InnerCode;
import backchannel.coding.InnerCodeProvider;
import backchannel.coding.modulation.ModulatedCode;
import backchannel.coding.modulation.Modulation;
import backchannel.experiment.Experiment;
import backchannel.phy.frame.BlockShape;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.SlotSequence.Answer;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/**
 * Makes an experiment's inner scheme, of either kind, as the one kind of code that the link knows.
 */
record InnerScheme(Experiment experiment) {
  /** The most slots that a transmission may take. */
  private static final int MOST_SLOTS = 4096;

  /** What the rest of the design needs to know of the code. */
  record Outline(BlockShape shape) {
    SlotSequence sequence(Experiment keys) {
      // An echo that nobody needs costs nothing on a frequency of its own.
      boolean echoed = !keys.stream().halfDuplex() || usesFeedback(keys);
      Answer unheeded = shape.plain() ? Answer.UNHEEDED : Answer.SILENCE;
      return new SlotSequence(
          shape.parts(),
          shape.plain() && !shape.ownAnswers() ? List.of() : shape.answerParts(),
          echoed ? Answer.FEEDBACK : Answer.UNHEEDED,
          keys.harq().on() ? Answer.STOP_SIGNAL : unheeded,
          shape.variableLength());
    }
  }

  /** Whether its later rounds depend on what comes back. */
  static boolean usesFeedback(Experiment keys) {
    return !(keys.inner().provider() instanceof InnerCodeProvider scheme) || scheme.usesFeedback();
  }

  FeedbackCode create(ChannelQuality design) {
    Experiment.Inner keys = experiment.inner();
    if (keys.provider() instanceof FeedbackCodeProvider provider) {
      return provider.create(keys.settings(), design);
    }
    InnerCode code =
        ((InnerCodeProvider) keys.provider()).create(keys.settings(), rounds(), design);
    if (PowerControl.limitsCode(experiment)) {
      code = code.powerLimited(design);
    }
    return new ModulatedCode(Objects.requireNonNull(experiment.modulation()), code, rounds());
  }

  private int rounds() {
    return Objects.requireNonNull(experiment.inner().rounds());
  }

  /** A modulation's is known. Any other code's rate is not, so it is made for one bit a sample. */
  Outline firstOutline() {
    Modulation modulation = experiment.modulation();
    if (modulation == null) {
      ChannelQuality guess = LinkBudget.of(experiment, 1, 1).designQuality(experiment);
      return outline(create(guess), guess);
    }
    int dimensions = modulation.dimensions();
    List<Integer> widths = Collections.nCopies(rounds(), dimensions);
    return new Outline(
        new BlockShape(modulation.bitsPerSymbol(), widths, widths, false, null, dimensions));
  }

  Outline outline(FeedbackCode code, ChannelQuality design) {
    if (code instanceof ModulatedCode) {
      return firstOutline();
    }
    BlockShape echoed = shape(code, false);
    int parts = requireFewParts("widths", echoed.parts());
    requireFewParts("answers and stop flags", echoed.answerParts());
    // Making a decoder may start a worker or a design, so it is asked only where its kind matters.
    boolean matters = echoed.plain() ? parts > echoed.widths().size() : echoed.variableLength();
    return new Outline(
        shape(code, matters && code.newDecoder(1, design) instanceof FeedbackCode.Responder));
  }

  private BlockShape shape(FeedbackCode code, boolean ownAnswers) {
    Experiment.StopSignal signal =
        experiment.variableLength() ? experiment.feedback().stopSignal() : null;
    return new BlockShape(code.bits(), code.widths(), code.answerWidths(), ownAnswers, signal, 2);
  }

  private int requireFewParts(String what, List<Integer> byRound) {
    int parts = byRound.stream().mapToInt(count -> count).sum();
    if (parts > MOST_SLOTS) {
      throw new BadInputException(
          "The %s of %s add up to %d times the greatest common divisor of its widths, and the limit is %d."
              .formatted(what, name(), parts, MOST_SLOTS));
    }
    return parts;
  }

  BadInputException unsettled() {
    return new BadInputException(
        "The bits or widths of "
            + name()
            + " change with the channel that it is designed for; set inner.design.esn0_db and inner.design.noise_variance to hold them.");
  }

  private String name() {
    return experiment.inner().provider().name();
  }
}
