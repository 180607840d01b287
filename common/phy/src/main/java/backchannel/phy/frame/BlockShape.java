package backchannel.phy.frame;

import java.util.List;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * What a feedback code makes of a block.
 *
 * @param widths its real values in each round
 * @param dimensions the real values in a symbol: 1 leaves Q empty
 */
public record BlockShape(int bits, List<Integer> widths, int dimensions) {
  /** The values of a block that a slot has room for: the most that cut every round evenly. */
  int partWidth() {
    return widths.stream().reduce(0, ArithmeticUtils::gcd);
  }

  /** The slots that each round takes. */
  public List<Integer> parts() {
    int partWidth = partWidth();
    return widths.stream().map(width -> width / partWidth).toList();
  }
}
