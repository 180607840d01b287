package backchannel.lab.report;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the user chose for the plots of error rates. What is null is chosen by the results.
 *
 * @param x the SNR or the key along the x axis, as it was typed
 * @param labels one for each folder, or none
 */
public record PlotOptions(
    @Nullable String x,
    List<String> labels,
    @Nullable String title,
    @Nullable String xLabel,
    @Nullable String yLabel,
    Range xRange,
    Range yRange) {
  public static final PlotOptions NONE =
      new PlotOptions(null, List.of(), null, null, null, Range.ANY, Range.ANY);

  /** The ends of an axis. One that is NaN fits the data. */
  public record Range(double min, double max) {
    public static final Range ANY = new Range(Double.NaN, Double.NaN);

    /** Reads an option's MIN:MAX, of which either may be left out. */
    public static Range parse(String option, @Nullable String text) {
      if (text == null) {
        return ANY;
      }
      String refusal = option + " takes MIN:MAX with MIN below MAX, not " + Names.quote(text) + ".";
      String[] ends = text.split(":", -1);
      try {
        Range range = ends.length == 2 ? new Range(end(ends[0]), end(ends[1])) : ANY;
        if (range.equals(ANY) || range.min >= range.max) {
          throw new BadInputException(refusal);
        }
        return range;
      } catch (NumberFormatException e) {
        throw new BadInputException(refusal, e);
      }
    }

    private static double end(String text) {
      double end =
          text.isBlank() ? Double.NaN : Numbers.parse(text.strip(), Unit.NONE).doubleValue();
      if (Double.isInfinite(end)) {
        throw new NumberFormatException(text);
      }
      return end;
    }

    boolean fitsLogAxis() {
      return !(min <= 0 || max <= 0);
    }
  }

  public PlotOptions {
    if (!yRange.fitsLogAxis() || yRange.min >= 1) {
      throw new BadInputException(
          "--y-range is of error rates on a logarithmic axis, so it must start between 0 and 1, as in 1e-6:1.");
    }
    if (labels.stream().anyMatch(String::isBlank)) {
      throw new BadInputException("A --label is empty; give each folder a name.");
    }
  }

  /** Whether anything is given that suits only one x axis. */
  boolean shapesX() {
    return xLabel != null || !xRange.equals(Range.ANY);
  }

  Plot applyTo(Plot plot) {
    return new Plot(
        plot.name(),
        Objects.requireNonNullElse(title, plot.title()),
        shaped(plot.x(), xLabel, xRange),
        shaped(plot.y(), yLabel, yRange),
        plot.series(),
        plot.limits(),
        plot.guides());
  }

  private static Axis shaped(Axis axis, @Nullable String label, Range range) {
    return new Axis(
        axis.column(),
        Objects.requireNonNullElse(label, axis.label()),
        range.fitsLogAxis() ? axis.kind() : Axis.Kind.LINEAR,
        Double.isNaN(range.min) ? axis.min() : range.min,
        Double.isNaN(range.max) ? axis.max() : range.max);
  }
}
