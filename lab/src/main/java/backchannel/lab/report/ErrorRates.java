package backchannel.lab.report;

import backchannel.experiment.result.Count;
import backchannel.experiment.result.OperatingPoint;
import backchannel.experiment.result.Result;
import backchannel.lab.report.Series.Point;
import backchannel.lab.theory.QuantizedDesign;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Plots of error rates, with their intervals, predictions, Shannon's limit and the open-loop one.
 */
public final class ErrorRates {
  /** Says what the bars are. */
  public static final String CAPTION = "Bars are 95% intervals.";

  /** Results that differ only along the x axis. */
  public record Curve(String label, List<Result> results) {}

  private final String xKey;
  private final List<Curve> curves;
  private final PlotOptions options;

  /** Plots against Eb/N0. */
  public ErrorRates(List<Curve> curves) {
    this(ExperimentKeys.EBN0, curves, PlotOptions.NONE);
  }

  ErrorRates(String xKey, List<Curve> curves, PlotOptions options) {
    this.xKey = xKey;
    this.curves = curves;
    this.options = options;
  }

  public Plot frames(String name, String title) {
    // The legends that the keys give tell the frames' sizes already.
    boolean showSizes = !options.labels().isEmpty() && sizes(ErrorRate.FRAME).size() > 1;
    return plot(name, title, Axis.log("fer", "Frame error rate").to(1), ErrorRate.FRAME, showSizes);
  }

  String framesCaption() {
    boolean ofSeveralBlocks =
        results()
            .filter(result -> ErrorRate.FRAME.predicted(result) > 0)
            .anyMatch(result -> ErrorRate.FRAME.bits(result) > ErrorRate.BLOCK.bits(result));
    return CAPTION
        + (ofSeveralBlocks ? " Predictions take a frame's blocks to fail independently." : "")
        + terms();
  }

  String bitsCaption() {
    return CAPTION + terms();
  }

  /** What the reader must know before comparing these curves. */
  private String terms() {
    Map<String, DoubleSummaryStatistics> peaks = new TreeMap<>();
    for (Result result : results().toList()) {
      Double peakDb = result.inner().peakDbPredicted();
      if (peakDb != null) {
        peaks
            .computeIfAbsent(result.link().innerScheme(), scheme -> new DoubleSummaryStatistics())
            .accept(peakDb);
      }
    }
    StringBuilder terms = new StringBuilder();
    peaks.forEach(
        (scheme, db) ->
            terms.append(
                " The peaks of "
                    + scheme
                    + " are "
                    + range(db, ErrorRates::tenths)
                    + " dB above its mean power."));
    if (!peaks.isEmpty()) {
      terms.append(" " + QuantizedDesign.TERMS);
    }
    boolean mixed =
        results().map(result -> result.rhoDb() - result.esn0Db() > 1).distinct().count() > 1;
    if (mixed && xKey.equals(ExperimentKeys.ESN0)) {
      terms.append(
          " At one Es/N0, BPSK's real values have 3 dB more SNR than the others'; --x rho_db compares them at one SNR.");
    }
    return terms.toString();
  }

  Plot blocks(String name, String title) {
    List<Long> sizes = sizes(ErrorRate.BLOCK);
    String size = sizes.size() == 1 && sizes.get(0) > 0 ? " (" + sizes.get(0) + " bits)" : "";
    Axis y = Axis.log("block_error_rate", "Block error rate" + size).to(1);
    return plot(name, title, y, ErrorRate.BLOCK, sizes.size() > 1);
  }

  String blocksCaption() {
    return CAPTION
        + " Blocks are counted before the outer decoder, and a link with none has its frame as its block."
        + (sizes(ErrorRate.BLOCK).size() > 1
            ? " These differ in size, so compare the codes by the error rate of frames of one size."
            : "")
        + terms();
  }

  public Plot bits(String name, String title) {
    return plot(name, title, Axis.log("ber", "Bit error rate"), ErrorRate.BIT, false);
  }

  Stream<Result> results() {
    return curves.stream().flatMap(curve -> curve.results.stream());
  }

  private List<Long> sizes(ErrorRate rate) {
    return results().map(rate::bits).distinct().toList();
  }

  private Plot plot(String name, String title, Axis y, ErrorRate rate, boolean showSizes) {
    Limits limits = new Limits(xKey, results().filter(rate::hasRateOfLink).toList());
    List<Series> series = new ArrayList<>();
    for (Curve curve : curves) {
      List<Point> predicted = points(curve, one -> new Point(nominalX(one), rate.predicted(one)));
      series.add(
          new Series(
              curve.label
                  + (showSizes ? size(curve, rate) : "")
                  + rate(curve, limits)
                  + caveats(curve),
              points(curve, result -> rate.measured(x(result), result)),
              true,
              predicted.stream().filter(point -> point.y() > 0).toList()));
    }
    return options.applyTo(
        new Plot(name, title, xAxis(), y, series, limits.shannon(), limits.openLoop(rate::bits)));
  }

  private static List<Point> points(Curve curve, Function<Result, Point> point) {
    return curve.results.stream().map(point).sorted(Comparator.comparingDouble(Point::x)).toList();
  }

  private static String size(Curve curve, ErrorRate rate) {
    List<Long> sizes = curve.results.stream().map(rate::bits).distinct().toList();
    if (sizes.size() != 1 || sizes.get(0) == 0) {
      return "";
    }
    boolean blocks = rate == ErrorRate.BLOCK && curve.results.get(0).link().onBlocks();
    return " (" + (blocks ? "blocks" : "frames") + " of " + sizes.get(0) + " bits)";
  }

  /** With several of Shannon's limits in the plot, the reader must know which is this curve's. */
  private static String rate(Curve curve, Limits limits) {
    return limits.shannon().size() > 1
            && !curve.results.isEmpty()
            && limits.appliesTo(curve.results.get(0))
        ? " (" + limits.rate(curve.results.get(0)) + ")"
        : "";
  }

  private String caveats(Curve curve) {
    String caveats = "";
    DoubleSummaryStatistics lengths =
        curve.results.stream()
            .filter(result -> result.slots().stopSignal() != null)
            .mapToDouble(
                result -> Objects.requireNonNullElse(result.inner().meanLength(), Double.NaN))
            .summaryStatistics();
    if (lengths.getCount() > 0) {
      boolean ideal =
          curve.results.stream().anyMatch(result -> "ideal".equals(result.slots().stopSignal()));
      caveats +=
          " (mean length: "
              + range(lengths, ErrorRates::tenths)
              + (ideal ? "; ideal stop signals)" : ")");
    }
    DoubleSummaryStatistics measured =
        curve.results.stream()
            .map(Result::operatingPoint)
            .filter(OperatingPoint::measured)
            .mapToDouble(OperatingPoint::ebn0Db)
            .summaryStatistics();
    if (measured.getCount() > 0) {
      caveats +=
          ExperimentKeys.isSnr(xKey)
              ? " (at the measured " + ExperimentKeys.snrName(xKey) + ")"
              : " (measured Eb/N0: " + range(measured, Text::hundredths) + " dB)";
    }
    // A curve that late or lost slots touched must not pass for one of the code alone.
    long disturbed =
        curve.results.stream().mapToLong(point -> point.count(Count.FRAMES_DISTURBED)).sum();
    return disturbed == 0
        ? caveats
        : caveats + " (frames disturbed: " + Text.count(disturbed) + ")";
  }

  private static String tenths(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }

  private static String range(DoubleSummaryStatistics values, DoubleFunction<String> format) {
    String least = format.apply(values.getMin());
    String most = format.apply(values.getMax());
    return least.equals(most) ? least : least + " to " + most;
  }

  private double x(Result result) {
    return x(result, result.operatingPoint());
  }

  /**
   * A prediction is for the channel of the keys, and a code of variable length has no such Eb/N0.
   */
  private double nominalX(Result result) {
    double ebn0Db =
        result.slots().stopSignal() == null ? result.ebn0Db() : result.operatingPoint().ebn0Db();
    return x(
        result,
        new OperatingPoint(ebn0Db, result.esn0Db(), result.rhoDb(), result.bitsPerSample(), false));
  }

  private double x(Result result, OperatingPoint at) {
    return switch (xKey) {
      case ExperimentKeys.EBN0 -> at.ebn0Db();
      case ExperimentKeys.ESN0 -> at.esn0Db();
      case ExperimentKeys.RHO -> at.rhoDb();
      default -> ExperimentKeys.number(result, xKey);
    };
  }

  private Axis xAxis() {
    String column = ExperimentKeys.isSnr(xKey) ? xKey.replace("forward.", "") : xKey;
    return Axis.suiting(column, ExperimentKeys.axisLabel(xKey), results().mapToDouble(this::x));
  }
}
