package backchannel.phy.frame;

import backchannel.experiment.Experiment.StopSignal;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a feedback code makes of a block.
 *
 * @param widths its real values in each round
 * @param answerWidths those of the code's answers. The last round's may be missing
 * @param ownAnswers whether the code makes its answers, in place of an echo. It is found out only
 *     where the transmitter must know: for a {@link #plain} code with wide rounds, and for a
 *     variable length
 * @param stopSignal null if the length is fixed
 * @param dimensions the real values in a symbol: 1 leaves Q empty
 */
public record BlockShape(
    int bits,
    List<Integer> widths,
    List<Integer> answerWidths,
    boolean ownAnswers,
    @Nullable StopSignal stopSignal,
    int dimensions) {
  public boolean variableLength() {
    return stopSignal != null;
  }

  /** Whether every answer is just as wide as its round, and holds nothing else. */
  public boolean plain() {
    return !variableLength() && answerWidths.equals(widths);
  }

  /** The values of a block that a slot has room for: the most that cut every round evenly. */
  int partWidth() {
    return widths.stream().reduce(0, ArithmeticUtils::gcd);
  }

  /** The slots that each round takes. */
  public List<Integer> parts() {
    int partWidth = partWidth();
    return widths.stream().map(width -> width / partWidth).toList();
  }

  /** The values of the code's answer that the transmitter listens to. */
  public int answerWidth(int round) {
    return round < widths.size() - 1 ? answerWidths.get(round) : 0;
  }

  /** The stop flags that follow them among the samples: one for each value of the next round. */
  public int flagWidth(int round) {
    return stopSignal == StopSignal.IN_BAND && round < widths.size() - 1
        ? widths.get(round + 1)
        : 0;
  }

  /** The slots that the answer to each round takes, with its flags. Even an empty one takes one. */
  public List<Integer> answerParts() {
    int partWidth = partWidth();
    return plain()
        ? parts()
        : IntStream.range(0, widths.size())
            .mapToObj(
                round -> 1 + Math.max(0, answerWidth(round) + flagWidth(round) - 1) / partWidth)
            .toList();
  }
}
