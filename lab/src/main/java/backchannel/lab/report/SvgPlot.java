package backchannel.lab.report;

import backchannel.lab.report.Series.Point;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Draws a plot. JFreeChart and XChart measure their text through AWT, which fails on a headless
 * host without fonts, and every run ends with a report. So text widths here are estimates, and the
 * legend goes below the frame, where it can cover nothing.
 */
final class SvgPlot {
  private static final double WIDTH = 680;
  private static final double LEFT = 76;
  private static final double RIGHT = 656;
  private static final double FRAME_HEIGHT = 330;
  private static final double LINE_HEIGHT = 18;

  /** A generous mean width of a character in the legend. */
  private static final double CHARACTER_WIDTH = 6.6;

  private static final int TITLE_CHARACTERS = 78;
  private static final double KEY_WIDTH = 46;
  private static final int MARKERS_ON_A_CURVE = 6;

  private final Plot plot;
  private final Svg svg = new Svg();
  private final List<String> title;
  private final double top;
  private final double bottom;
  private final Scale xScale;
  private final Scale yScale;

  SvgPlot(Plot plot) {
    this.plot = plot;
    title = wrap(plot.title(), TITLE_CHARACTERS);
    top = 16 + LINE_HEIGHT * title.size();
    bottom = top + FRAME_HEIGHT;
    DoubleStream.Builder xs = DoubleStream.builder();
    DoubleStream.Builder ys = DoubleStream.builder();
    for (Series series : plot.series()) {
      for (Point point : series.points()) {
        xs.add(point.x());
        // An upper limit needs room for its arrow.
        ys.add(point.y())
            .add(point.high())
            .add(isUpperLimit(point) ? point.high() / 2 : point.low());
      }
    }
    for (Plot.Limit limit : plot.limits()) {
      xs.add(limit.x() - 0.05).add(limit.x());
    }
    yScale = new Scale(plot.y(), ys.build());
    for (Series guide : plot.guides()) {
      guide.points().stream()
          .filter(point -> Math.abs(yScale.share(point.y()) - 0.5) <= 0.5)
          .forEach(point -> xs.add(point.x()));
    }
    xScale = new Scale(plot.x(), xs.build());
  }

  String draw() {
    for (int i = 0; i < title.size(); i++) {
      svg.words(
          (LEFT + RIGHT) / 2, 22 + LINE_HEIGHT * i, "middle", title.get(i), "font-size=\"14\"");
    }
    axes();
    limits();
    svg.add("<clipPath id=\"frame-", plot.name(), "\"><rect x=\"", LEFT - 6, "\" y=\"", top - 6);
    svg.add(
        "\" width=\"", RIGHT - LEFT + 12, "\" height=\"", FRAME_HEIGHT + 10, "\"/></clipPath>\n");
    svg.add("<g clip-path=\"url(#frame-", plot.name(), ")\">\n");
    for (int i = 0; i < plot.guides().size(); i++) {
      line(plot.guides().get(i).points(), guideStroke(i));
    }
    for (int i = 0; i < plot.series().size(); i++) {
      prediction(plot.series().get(i).predicted(), style(i));
      line(plot.series().get(i).points(), style(i).stroke());
      points(plot.series().get(i), style(i));
    }
    svg.add("</g>\n");
    double height = legend();
    return new Svg()
        .add("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"", WIDTH, "\" height=\"", height)
        .add("\" viewBox=\"0 0 ", WIDTH, " ", height, "\" role=\"img\" font-size=\"12\"")
        .add(" font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\">\n")
        .add("<title>", Text.escape(plot.title()), "</title>\n")
        .add("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n", svg, "</svg>\n")
        .toString();
  }

  private double x(double value) {
    return LEFT + (RIGHT - LEFT) * xScale.share(value);
  }

  private double y(double value) {
    return bottom - FRAME_HEIGHT * yScale.share(value);
  }

  private boolean isUpperLimit(Point point) {
    return plot.y().kind() == Axis.Kind.LOG && point.y() == 0 && point.high() > 0;
  }

  private void axes() {
    for (Scale.Tick tick : xScale.ticks()) {
      double x = LEFT + (RIGHT - LEFT) * tick.share();
      svg.line(x, top, x, bottom, grid(tick));
      tickText(tick, x, bottom + 18, "middle");
    }
    for (Scale.Tick tick : yScale.ticks()) {
      double y = bottom - FRAME_HEIGHT * tick.share();
      svg.line(LEFT, y, RIGHT, y, grid(tick));
      tickText(tick, LEFT - 7, y + 4, "end");
    }
    svg.add("<path d=\"M", LEFT, " ", top, "H", RIGHT, "V", bottom, "H", LEFT);
    svg.add("z\" fill=\"none\" stroke=\"#000\"/>\n");
    svg.words((LEFT + RIGHT) / 2, bottom + 40, "middle", plot.x().label(), "font-size=\"13\"");
    svg.words(
        -(top + bottom) / 2,
        18,
        "middle",
        plot.y().label(),
        "font-size=\"13\" transform=\"rotate(-90)\"");
  }

  private static String grid(Scale.Tick tick) {
    return tick.text().isEmpty() ? "stroke=\"#f0f0f0\"" : "stroke=\"#d8d8d8\"";
  }

  private void tickText(Scale.Tick tick, double x, double y, String anchor) {
    if (!tick.exponent().isEmpty()) {
      svg.add("<text x=\"", x, "\" y=\"", y, "\" text-anchor=\"", anchor, "\">", tick.text());
      svg.add("<tspan dy=\"-5\" font-size=\"9.5\">", tick.exponent(), "</tspan></text>\n");
    } else if (!tick.text().isEmpty()) {
      svg.words(x, y, anchor, tick.text(), "");
    }
  }

  /** Each label runs up its line, unless it would overprint the label before. */
  private void limits() {
    List<Plot.Limit> limits = new ArrayList<>(plot.limits());
    limits.removeIf(limit -> Math.abs(xScale.share(limit.x()) - 0.5) > 0.5);
    limits.sort(Comparator.comparingDouble(Plot.Limit::x));
    double lastLow = Double.NEGATIVE_INFINITY;
    double lastHigh = Double.NEGATIVE_INFINITY;
    for (Plot.Limit limit : limits) {
      double x = x(limit.x());
      svg.line(x, top, x, bottom, "stroke=\"#777\" stroke-width=\"1.4\" stroke-dasharray=\"12 4\"");
      String upright = "font-size=\"11\" fill=\"#444\" transform=\"rotate(-90)\"";
      if (x - lastLow > 14) {
        // The curves fall on its right.
        boolean onLeft = limits.size() == 1 && x - LEFT > 18;
        svg.words(-bottom + 6, x + (onLeft ? -5 : 12), "start", limit.label(), upright);
        lastLow = x;
      } else if (x - lastHigh > 14) {
        svg.words(-top - 6, x + 12, "end", limit.label(), upright);
        lastHigh = x;
      }
    }
  }

  /** Beside predictions, which are dashed, every guide is dotted. */
  private String guideStroke(int index) {
    int step = index % 4;
    return "fill=\"none\" stroke=\"#999\" stroke-width=\"2.6\" stroke-linecap=\"round\" stroke-dasharray=\""
        + (plot.hasPredictions() ? "0.1 " + (6 + 5 * step) : (0.1 + 5 * step) + " 6")
        + "\"";
  }

  private SeriesStyle style(int index) {
    return new SeriesStyle(index, plot.hasPredictions());
  }

  /** It has no markers, and does not stretch the axes. That of one point is a few dashes. */
  private void prediction(List<Point> points, SeriesStyle style) {
    String stroke = "class=\"predicted\" " + style.predictedStroke();
    if (points.size() > 1) {
      line(points, stroke);
    } else if (points.size() == 1) {
      double x = x(points.get(0).x());
      double y = y(points.get(0).y());
      svg.line(x - 18, y, x + 18, y, stroke);
    }
  }

  private void line(List<Point> points, String stroke) {
    svg.add("<path d=\"");
    boolean down = false;
    for (Point point : points) {
      double x = x(point.x());
      double y = y(point.y());
      boolean visible = Double.isFinite(x + y);
      if (visible) {
        svg.add(down ? "L" : "M", x, " ", y);
      }
      down = visible;
    }
    svg.add("\" stroke-linejoin=\"round\" ", stroke, "/>\n");
  }

  /** A curve has a few markers too, staggered so that those of lines that coincide stay visible. */
  private void points(Series series, SeriesStyle style) {
    double spacing = (RIGHT - LEFT) / MARKERS_ON_A_CURVE;
    double nextMarker = LEFT + spacing * (style.index() + 0.5) / plot.series().size();
    boolean few = series.points().size() <= MARKERS_ON_A_CURVE;
    for (int i = 0; i < series.points().size(); i++) {
      Point point = series.points().get(i);
      double x = x(point.x());
      double y = y(isUpperLimit(point) ? point.high() : point.y());
      if (!Double.isFinite(x + y)) {
        continue;
      }
      if (isUpperLimit(point)) {
        arrow(x, y, style);
      } else if (point.high() > point.low()) {
        double high = y(point.high());
        double low = Math.min(y(point.low()), bottom);
        svg.add(
            "<path d=\"M", x - 3, " ", high, "h6m-3 0V", low, "m-3 0h6\" ", style.thin(), "/>\n");
      }
      if (series.marked() || few || x >= nextMarker) {
        style.mark(svg, x, y);
        nextMarker += spacing * Math.max(0, Math.floor((x - nextMarker) / spacing) + 1);
      } else if (series.standsAlone(i)) {
        style.dot(svg, x, y);
      }
    }
  }

  private void arrow(double x, double y, SeriesStyle style) {
    svg.add(
        "<path class=\"upper-limit\" d=\"M",
        x - 7,
        " ",
        y,
        "h14m-7 0v17m-3.5-6l3.5 6l3.5-6\" ",
        style.thin(),
        "/>\n");
  }

  /** Returns the height of the whole picture. */
  private double legend() {
    int longest = 1;
    boolean upperLimits = false;
    for (Series series : plot.series()) {
      longest = Math.max(longest, series.label().length());
      upperLimits |= series.points().stream().anyMatch(this::isUpperLimit);
    }
    double room = WIDTH - LEFT;
    double columnWidth = Math.min(room, KEY_WIDTH + 14 + CHARACTER_WIDTH * longest);
    int columns = (int) (room / columnWidth);
    int rows = (plot.series().size() + columns - 1) / columns;
    double first = bottom + 66;
    double end = first;
    double y = first;
    for (int i = 0; i < plot.series().size(); i++) {
      int column = i / rows;
      double x = LEFT + columnWidth * column;
      y = i % rows == 0 ? first : y;
      SeriesStyle style = style(i);
      svg.line(x, y - 4, x + KEY_WIDTH - 8, y - 4, style.stroke());
      style.mark(svg, x + (KEY_WIDTH - 8) / 2, y - 4);
      for (String part :
          wrap(plot.series().get(i).label(), (int) ((room - KEY_WIDTH) / CHARACTER_WIDTH))) {
        svg.words(x + KEY_WIDTH, y, "start", part, "");
        y += LINE_HEIGHT;
      }
      end = Math.max(end, y);
    }
    for (int i = 0; i < plot.guides().size(); i++) {
      svg.line(LEFT, end - 4, LEFT + KEY_WIDTH - 8, end - 4, guideStroke(i));
      svg.words(LEFT + KEY_WIDTH, end, "start", plot.guides().get(i).label(), "");
      end += LINE_HEIGHT;
    }
    if (plot.hasPredictions()) {
      svg.line(LEFT, end - 4, LEFT + KEY_WIDTH - 8, end - 4, style(0).predictedStroke());
      svg.words(LEFT + KEY_WIDTH, end, "start", "Dashed: a prediction, in its curve's colour", "");
      end += LINE_HEIGHT;
    }
    if (upperLimits) {
      svg.add(
          "<path d=\"M",
          LEFT + 12,
          " ",
          end - 10,
          "h14m-7 0v13m-3.5-6l3.5 6l3.5-6\" ",
          style(0).thin(),
          "/>\n");
      svg.words(LEFT + KEY_WIDTH, end, "start", "No errors: the upper end of the 95% interval", "");
      end += LINE_HEIGHT;
    }
    return end - 4;
  }

  private static List<String> wrap(String words, int characters) {
    List<String> lines = new ArrayList<>();
    String rest = words;
    while (rest.length() > characters) {
      int space = rest.lastIndexOf(' ', characters);
      int cut =
          space > 0
              ? space
              : characters - (Character.isLowSurrogate(rest.charAt(characters)) ? 1 : 0);
      lines.add(rest.substring(0, cut));
      rest = rest.substring(cut).stripLeading();
    }
    lines.add(rest);
    return lines;
  }
}
