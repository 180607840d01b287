package backchannel.lab.paper;

import backchannel.coding.ChannelQuality;
import backchannel.coding.Settings;
import backchannel.coding.quantized.QuantizedSkProvider;
import backchannel.coding.theory.ChanceLove;
import backchannel.coding.theory.Decibels;
import backchannel.coding.theory.Grid;
import backchannel.coding.theory.OpenLoopLimit;
import backchannel.coding.theory.Shannon;
import backchannel.lab.report.Axis;
import backchannel.lab.report.Page;
import backchannel.lab.report.Plot;
import backchannel.lab.report.Series;
import backchannel.lab.report.Series.Point;
import backchannel.lab.theory.Bisection;
import backchannel.lab.theory.QuantizedDesign;
import backchannel.lab.theory.SnrSearch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The Eb/N0 that the paper's scheme and quantized-sk need at 5/3 bits per sample, against σ². */
final class FeedbackNoiseFigure {
  private static final int FRAME_BITS = 1920;
  private static final double BITS_PER_SAMPLE = 5 / 3.0;
  private static final double HIGHEST_DB = 5;

  private FeedbackNoiseFigure() {}

  static void addTo(Page page, Measurements measured) {
    List<Series> series = new ArrayList<>();
    CurveSetup openLoop = measured.best(CurveSetups.DOUBLE_RATE.rivals());
    series.add(curve(openLoop.label(true), unused -> measured.needs(openLoop).db()));
    for (CurveSetup setup : CurveSetups.DOUBLE_RATE.withFeedback()) {
      double ebn0Db = measured.needs(setup).db();
      series.add(
          curve(
              "chance-love: " + setup.label(true).replaceFirst(", σ².*", ""),
              sigma2 -> Double.isNaN(ebn0Db) ? ebn0Db : chanceLoveDb(setup, ebn0Db, sigma2)));
    }
    for (Grid grid : Grid.values()) {
      Settings keys = Settings.of(Map.of("quantizer", grid.label()));
      series.add(
          curve(
              "quantized-sk: " + grid.label() + ", 40 bits, N = 48",
              sigma2 ->
                  new SnrSearch(
                          new QuantizedSkProvider(), keys, FRAME_BITS, sigma2, Measurements.FER)
                      .design()
                      .map(QuantizedDesign::ebn0Db)
                      .orElse(Double.NaN)));
    }
    double limitDb = new OpenLoopLimit(FRAME_BITS, BITS_PER_SAMPLE).ebn0Db(Measurements.FER);
    page.heading("Beyond the paper: a receiver that rounds")
        .plot(
            new Plot(
                "feedback-noise",
                "Eb/N0 for a frame error rate of 0.01, with 1920 bits in 1152 samples",
                Axis.log("noise_variance", "Feedback noise σ² (relative to the forward noise)"),
                Axis.linear("ebn0_db", "Eb/N0 (dB)").from(1).to(HIGHEST_DB),
                series,
                List.of(),
                List.of(
                    curve("Open-loop limit (normal approximation)", unused -> limitDb),
                    curve("Shannon's limit", unused -> Shannon.ebn0Db(BITS_PER_SAMPLE)))),
            "Each chance-love link was simulated at one σ², and follows from the exact SNR at the others. quantized-sk is by its formula, and ends where no grid is coarse enough.");
  }

  /** The Eb/N0 at which that feedback gives the outer code the SNR that it was measured to need. */
  private static double chanceLoveDb(CurveSetup setup, double measuredDb, double sigma2) {
    double needed = snr(setup.rounds(), measuredDb, setup.sigma2());
    return Bisection.solve(db -> snr(setup.rounds(), db, sigma2) >= needed, -2, 30, 1e-3);
  }

  private static double snr(int rounds, double ebn0Db, double sigma2) {
    return ChanceLove.optimal(
            rounds, new ChannelQuality(BITS_PER_SAMPLE * Decibels.fromDb(ebn0Db), sigma2))
        .snr();
  }

  private static Series curve(String label, DoubleUnaryOperator ebn0Db) {
    return Series.curve(
        label,
        IntStream.rangeClosed(-80, 0)
            .mapToDouble(step -> StrictMath.pow(10, step / 20.0))
            .mapToObj(sigma2 -> new Point(sigma2, ebn0Db.applyAsDouble(sigma2)))
            .filter(point -> Double.isFinite(point.y()))
            .toList());
  }
}
