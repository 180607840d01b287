package backchannel.lab.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** An axis fitted to its data: where each value falls, and where the ticks go. */
final class Scale {
  private static final int MOST_STEPS = 9;

  /**
   * A grid line, at a share of the axis's length. A minor one has no text.
   *
   * @param exponent raised after the text, if it is not empty
   */
  record Tick(double share, String text, String exponent) {}

  private final Axis.Kind kind;
  private final double low;
  private final double high;
  private final double step;

  Scale(Axis axis, DoubleStream values) {
    kind = axis.kind();
    DoubleSummaryStatistics range =
        DoubleStream.concat(values, DoubleStream.of(axis.min(), axis.max()))
            .map(this::spread)
            .filter(Double::isFinite)
            .summaryStatistics();
    boolean fixedLow = !Double.isNaN(axis.min());
    boolean fixedHigh = !Double.isNaN(axis.max());
    double least = fixedLow ? spread(axis.min()) : range.getCount() == 0 ? 0 : range.getMin();
    double most = fixedHigh ? spread(axis.max()) : range.getCount() == 0 ? 0 : range.getMax();
    // One fixed end may lie beyond all the data.
    most = fixedHigh ? most : Math.max(least, most);
    least = fixedLow ? least : Math.min(least, most);
    if (most - least <= 1e-9 * Math.abs(most)) {
      double room = Math.max(0.5, Math.abs(most) / 100);
      least -= fixedLow ? 0 : room;
      most += fixedHigh && !fixedLow ? 0 : room;
      fixedHigh &= !fixedLow;
    }
    double round = roundStep((most - least) / MOST_STEPS);
    step = kind == Axis.Kind.LINEAR ? round : Math.max(1, round);
    low = fixedLow ? least : Math.floor(least / step + 1e-9) * step;
    high = fixedHigh ? most : Math.ceil(most / step - 1e-9) * step;
  }

  private static double roundStep(double atLeast) {
    double power = Math.pow(10, Math.floor(Math.log10(atLeast)));
    double digit = atLeast / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
  }

  private double spread(double value) {
    return switch (kind) {
      case LINEAR -> value;
      case LOG -> Math.log10(value);
      case PERCENTILE -> -Math.log10(1 - value / 100);
    };
  }

  /** From 0 at the start of the axis to 1 at its end. Not finite if the axis has no such value. */
  double share(double value) {
    return (spread(value) - low) / (high - low);
  }

  List<Tick> ticks() {
    List<Tick> ticks = new ArrayList<>();
    for (long i = (long) Math.floor(low / step); i * step <= high + step / 2; i++) {
      ticks.add(major(i));
      if (kind == Axis.Kind.LOG && step == 1) {
        for (int digit = 2; digit < 10; digit++) {
          double value = digit * Math.pow(10, (double) i);
          boolean named = high - low <= 2 && plainDecades() && (digit == 2 || digit == 5);
          String text = named ? BigDecimal.valueOf(digit, (int) -i).toPlainString() : "";
          ticks.add(new Tick(share(value), text, ""));
        }
      }
    }
    ticks.removeIf(tick -> tick.share < -1e-6 || tick.share > 1 + 1e-6);
    return ticks;
  }

  private boolean plainDecades() {
    return low >= -3 && high > 0 && high <= 6;
  }

  private Tick major(long index) {
    double share = (index * step - low) / (high - low);
    int whole = (int) Math.round(index * step);
    return switch (kind) {
      case LINEAR -> {
        int decimals = (int) -Math.floor(Math.log10(step) + 1e-9);
        BigDecimal value =
            BigDecimal.valueOf(index * Math.round(step * Math.pow(10, decimals)), decimals);
        String text =
            index == 0
                ? "0"
                : Math.abs(decimals) > 5 ? Text.number(value.doubleValue()) : value.toPlainString();
        yield new Tick(share, text.replace('-', '−'), "");
      }
      case LOG ->
          plainDecades()
              ? new Tick(share, BigDecimal.valueOf(1, -whole).toPlainString(), "")
              : new Tick(share, "10", Integer.toString(whole).replace('-', '−'));
      case PERCENTILE ->
          new Tick(
              share,
              BigDecimal.valueOf(100).subtract(BigDecimal.valueOf(1, whole - 2)).toPlainString(),
              "");
    };
  }
}
