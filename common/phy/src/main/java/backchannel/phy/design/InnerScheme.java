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
import java.util.Collections;
import java.util.Objects;

/**
 * Makes an experiment's inner scheme, of either kind, as the one kind of code that the link knows.
 */
record InnerScheme(Experiment experiment) {
  /** The most slots that a transmission may take. */
  private static final int MOST_SLOTS = 4096;

  /** What the rest of the design needs to know of the code. */
  record Outline(BlockShape shape, boolean polled) {
    SlotSequence sequence(Experiment keys) {
      // An echo that nobody needs costs nothing on a frequency of its own.
      boolean echoed = !keys.stream().halfDuplex() || usesFeedback(keys);
      return new SlotSequence(
          shape.parts(),
          echoed ? SlotSequence.Answer.FEEDBACK : SlotSequence.Answer.UNHEEDED,
          polled,
          keys.harq().on());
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
    return new Outline(
        new BlockShape(
            modulation.bitsPerSymbol(), Collections.nCopies(rounds(), dimensions), dimensions),
        false);
  }

  Outline outline(FeedbackCode code, ChannelQuality design) {
    if (code instanceof ModulatedCode) {
      return firstOutline();
    }
    BlockShape shape = new BlockShape(code.bits(), code.widths(), 2);
    int parts = shape.parts().stream().mapToInt(count -> count).sum();
    if (parts > MOST_SLOTS) {
      throw new BadInputException(
          "The widths of "
              + name()
              + " add up to "
              + parts
              + " times their greatest common divisor, and the limit is "
              + MOST_SLOTS
              + ".");
    }
    boolean wide = parts > shape.widths().size();
    return new Outline(shape, wide && code.newDecoder(1, design) instanceof FeedbackCode.Responder);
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
