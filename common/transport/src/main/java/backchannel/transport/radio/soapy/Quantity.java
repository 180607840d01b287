package backchannel.transport.radio.soapy;

import backchannel.coding.text.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;

/** A number that one side of a device is set to. */
enum Quantity {
  FREQUENCY("Hz"),
  SAMPLE_RATE("S/s"),
  GAIN("dB"),
  BANDWIDTH("Hz");

  /** A USRP lists hundreds of rates. */
  private static final int MAX_LISTED = 16;

  private final String unit;

  Quantity(String unit) {
    this.unit = unit;
  }

  /** As in "915 MHz". */
  String show(double value) {
    if (!Double.isFinite(value)) {
      return value + " " + unit;
    }
    int thousands = this == GAIN ? 0 : (int) Math.max(0, Math.min(3, Math.log10(value) / 3));
    return new BigDecimal(value, new MathContext(this == GAIN ? 4 : 9))
            .movePointLeft(3 * thousands)
            .stripTrailingZeros()
            .toPlainString()
        + " "
        + List.of("", "k", "M", "G").get(thousands)
        + unit;
  }

  /** As in "0 dB to 76 dB in steps of 1 dB". */
  String show(List<Range> ranges) {
    if (ranges.size() > MAX_LISTED) {
      double min = ranges.stream().mapToDouble(Range::min).min().orElseThrow();
      double max = ranges.stream().mapToDouble(Range::max).max().orElseThrow();
      return show(min) + " to " + show(max) + " in steps";
    }
    return Names.either(ranges.stream().map(this::show).toList());
  }

  private String show(Range range) {
    return range.max() > range.min()
        ? show(range.min())
            + " to "
            + show(range.max())
            + (range.step() > 0 && this == GAIN ? " in steps of " + show(range.step()) : "")
        : show(range.min());
  }
}
