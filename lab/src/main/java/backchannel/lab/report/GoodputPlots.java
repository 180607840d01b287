package backchannel.lab.report;

import backchannel.coding.theory.Shannon;
import backchannel.experiment.result.Result;
import backchannel.lab.report.Series.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What came out right against what was spent, beside capacity: the way that HARQ is read. */
final class GoodputPlots {
  private static final Axis ESN0 = Axis.linear("esn0_db", "Es/N0 (dB)");
  private static final int CAPACITY_POINTS = 40;

  private GoodputPlots() {}

  /** Adds the plots of curves that run along an SNR, with {@code suffix} after their names. */
  static void add(Page page, List<ErrorRates.Curve> curves, String title, String suffix) {
    List<Series> goodput = new ArrayList<>();
    List<Series> shares = new ArrayList<>();
    for (ErrorRates.Curve curve : curves) {
      List<Result> results =
          curve.results().stream()
              .filter(result -> result.measured().goodputBitsPerSample() != null)
              .sorted(Comparator.comparingDouble(GoodputPlots::esn0Db))
              .toList();
      if (!results.isEmpty()) {
        boolean measured =
            results.stream().anyMatch(result -> Math.abs(esn0Db(result) - result.esn0Db()) > 0.05);
        goodput.add(
            Series.measured(
                curve.label() + (measured ? " (at the measured Es/N0)" : ""),
                results.stream().map(GoodputPlots::goodput).toList()));
        shares.addAll(shares(curves.size() == 1 ? "" : curve.label() + ": ", results));
      }
    }
    if (shares.isEmpty() && goodput.stream().allMatch(line -> line.points().size() < 2)) {
      return;
    }
    goodput.add(capacity(goodput));
    page.plot(
        new Plot(
            "goodput" + suffix,
            title,
            ESN0,
            Axis.linear("goodput_bits_per_sample", "Goodput (bits per sample)").from(0),
            goodput),
        "The bits of the frames that came out right, over all the symbols that were sent.");
    if (!shares.isEmpty()) {
      page.plot(
          new Plot(
              "transmissions" + suffix,
              title,
              ESN0,
              Axis.linear("share", "Share of the frames").from(0).to(1),
              shares),
          "How many times HARQ sent a frame.");
    }
  }

  /** Capacity is that of what arrived, which lucky fades raise even where the nominal stands. */
  private static double esn0Db(Result result) {
    Double arrivedDb = result.measured().esn0Db();
    return result.fades() != null && arrivedDb != null
        ? arrivedDb
        : result.operatingPoint().esn0Db();
  }

  private static Point goodput(Result result) {
    Double bits = result.measured().goodputBitsPerSample();
    return new Point(esn0Db(result), Objects.requireNonNullElse(bits, Double.NaN));
  }

  private static Series capacity(List<Series> goodput) {
    DoubleSummaryStatistics range =
        goodput.stream()
            .flatMap(line -> line.points().stream())
            .mapToDouble(Point::x)
            .summaryStatistics();
    double room = range.getMax() > range.getMin() ? 0 : 1;
    double step = (range.getMax() - range.getMin() + 2 * room) / CAPACITY_POINTS;
    return Series.curve(
        "Capacity",
        IntStream.rangeClosed(0, CAPACITY_POINTS)
            .mapToDouble(i -> range.getMin() - room + i * step)
            .mapToObj(db -> new Point(db, Shannon.bitsPerSample(db)))
            .toList());
  }

  private static List<Series> shares(String prefix, List<Result> results) {
    Map<Integer, List<Point>> byTransmissions = new TreeMap<>();
    for (Result result : results) {
      List<Long> frames = result.harq() == null ? List.of() : result.harq().framesByTransmissions();
      for (int i = 0; i < frames.size(); i++) {
        byTransmissions
            .computeIfAbsent(i + 1, unused -> new ArrayList<>())
            .add(new Point(esn0Db(result), (double) frames.get(i) / result.frames()));
      }
    }
    return byTransmissions.entrySet().stream()
        .map(
            each ->
                Series.measured(
                    prefix + "sent " + (each.getKey() == 1 ? "once" : each.getKey() + " times"),
                    each.getValue()))
        .toList();
  }
}
