package backchannel.lab.report;

import backchannel.lab.report.Series.Point;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A run's timeline.csv, thinned to what a plot can show without hiding a stall or an error. */
final class Timeline {
  private static final int MOST_BINS = 600;

  /** A rate over less than this would show single datagrams. A brief run gets shorter steps. */
  private static final double STEP_SECONDS = 0.5;

  private static final int MIN_STEPS = 10;

  /** How the rows of a bin become one value. */
  private enum Merge {
    SUM,
    /** A sum that counts no fault. */
    VOLUME,
    MAX,
    MIN
  }

  /** The columns that the plots use. */
  enum Column {
    TIME("time_s", "Time", Merge.MAX),
    SNR("snr_measured_db", "Measured", Merge.MIN),
    FRAME_ERRORS("frame_errors", "Frame errors", Merge.SUM),
    DISTURBED("frames_disturbed", "Frames disturbed", Merge.SUM),
    DROPPED("frames_dropped", "Frames dropped", Merge.SUM),
    LATE("frames_late", "Frames late", Merge.SUM),
    SENT_LATE("sent_late", "Slots sent late", Merge.SUM),
    FEEDBACK_LATE("feedback_late", "Feedback late", Merge.SUM),
    FEEDBACK_LOST("feedback_lost", "Feedback lost", Merge.SUM),
    FORWARD_LOST("forward_lost", "Forward slots lost", Merge.SUM),
    LOOP_MEDIAN("loop_p50_us", "Loop, median", Merge.MAX),
    LOOP_MAX("loop_max_us", "Loop, greatest", Merge.MAX),
    FRAME_MEDIAN("frame_p50_us", "Frame, median", Merge.MAX),
    FRAME_MAX("frame_max_us", "Frame, greatest", Merge.MAX),
    DATAGRAMS_LOST("traffic_lost", "Datagrams lost", Merge.SUM),
    DATAGRAMS_DROPPED("traffic_dropped", "Datagrams dropped", Merge.SUM),
    BYTES_OFFERED("traffic_bytes_offered", "Offered", Merge.VOLUME),
    BYTES_DELIVERED("traffic_bytes_delivered", "Delivered", Merge.VOLUME),
    DELAY_MEAN("traffic_delay_mean_us", "Mean", Merge.MAX),
    DELAY_MAX("traffic_delay_max_us", "Greatest", Merge.MAX);

    private final String header;
    private final String label;
    private final Merge merge;

    Column(String header, String label, Merge merge) {
      this.header = header;
      this.label = label;
      this.merge = merge;
    }
  }

  private static final List<Column> COLUMNS = List.of(Column.values());

  private List<double[]> bins = new ArrayList<>();
  private long rowsPerBin = 1;
  private long rows;

  Timeline(Path file) {
    NumberTable.read(file, COLUMNS.stream().map(column -> column.header).toList(), this::add);
  }

  private void add(double[] row) {
    if (rows == MOST_BINS * rowsPerBin) {
      List<double[]> halved = new ArrayList<>();
      for (int i = 0; i < bins.size(); i += 2) {
        merge(bins.get(i), bins.get(i + 1));
        halved.add(bins.get(i));
      }
      bins = halved;
      rowsPerBin *= 2;
    }
    if (rows++ % rowsPerBin == 0) {
      bins.add(row);
    } else {
      merge(bins.get(bins.size() - 1), row);
    }
  }

  private static void merge(double[] bin, double[] row) {
    for (int i = 0; i < bin.length; i++) {
      if (Double.isNaN(bin[i])) {
        bin[i] = row[i];
      } else if (!Double.isNaN(row[i])) {
        bin[i] =
            switch (COLUMNS.get(i).merge) {
              case SUM, VOLUME -> bin[i] + row[i];
              case MAX -> Math.max(bin[i], row[i]);
              case MIN -> Math.min(bin[i], row[i]);
            };
      }
    }
  }

  /** What a point stands for, as a sentence. */
  String resolution() {
    return rowsPerBin == 1
        ? "A point for every 100 ms."
        : "Each point is the worst of " + rowsPerBin + " spans of 100 ms.";
  }

  /** The columns that hold any value, times {@code factor}. A line breaks where it has none. */
  List<Series> values(double factor, Column... columns) {
    List<Series> series = new ArrayList<>();
    for (Column column : columns) {
      List<Point> points = new ArrayList<>();
      boolean drawing = false;
      for (double[] bin : bins) {
        double value = bin[COLUMNS.indexOf(column)];
        if (drawing || !Double.isNaN(value)) {
          points.add(new Point(bin[0], value * factor));
        }
        drawing = !Double.isNaN(value);
      }
      if (!points.isEmpty()) {
        series.add(Series.curve(column.label, points));
      }
    }
    return series;
  }

  /** Those columns a second, in steps. The last bin is left out, since its length is not known. */
  List<Series> rates(double factor, Column... columns) {
    List<Series> rates = new ArrayList<>();
    for (Series series : values(factor, columns)) {
      List<Point> amounts = series.points();
      double step = Math.min(STEP_SECONDS, amounts.get(amounts.size() - 1).x() / MIN_STEPS);
      List<Point> points = new ArrayList<>();
      double from = amounts.get(0).x();
      double sum = 0;
      for (int i = 1; i < amounts.size(); i++) {
        double to = amounts.get(i).x();
        sum += amounts.get(i - 1).y();
        if (to > from && (to - from > step - 1e-6 || i == amounts.size() - 1)) {
          points.add(new Point(from, sum / (to - from)));
          points.add(new Point(to, sum / (to - from)));
          from = to;
          sum = 0;
        }
      }
      if (!points.isEmpty()) {
        rates.add(Series.curve(series.label(), points));
      }
    }
    return rates;
  }

  /** The running total of everything that went wrong at least once. */
  List<Series> totals() {
    Column[] counts =
        Arrays.stream(Column.values())
            .filter(column -> column.merge == Merge.SUM)
            .toArray(Column[]::new);
    List<Series> totals = new ArrayList<>();
    for (Series series : values(1, counts)) {
      List<Point> points = new ArrayList<>();
      double total = 0;
      for (Point point : series.points()) {
        total += Double.isNaN(point.y()) ? 0 : point.y();
        points.add(new Point(point.x(), total));
      }
      if (total > 0) {
        totals.add(Series.curve(series.label(), points));
      }
    }
    return totals;
  }
}
