package backchannel.lab.report;

import java.util.List;

/**
 * How a series is drawn. Dashes and markers tell series apart when the colours are lost.
 *
 * @param solid whether dashes are kept for predictions
 */
record SeriesStyle(int index, boolean solid) {
  /** The darker of Okabe and Ito's colours for colour-blind readers, and a grey. */
  private static final List<String> COLOURS =
      List.of(
          "#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#666666");

  // The three lists have coprime lengths, so a style repeats only after 360 series.
  private static final List<String> DASHES = List.of("none", "8 4", "2 3", "9 3 2 3", "4 3");

  private static final String CIRCLE = "m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0";
  private static final String SQUARE = "m-3.2-3.2h6.4v6.4h-6.4z";
  private static final String TRIANGLE = "m0-4.4l4.2 7.2h-8.4z";
  private static final String DIAMOND = "m0-4.6l4.2 4.6l-4.2 4.6l-4.2-4.6z";
  private static final String CROSS = "m-3.6-3.6l7.2 7.2m0-7.2l-7.2 7.2";
  private static final List<String> MARKERS =
      List.of(CIRCLE, SQUARE, TRIANGLE, DIAMOND, CROSS, CIRCLE, SQUARE, TRIANGLE, DIAMOND);

  private String colour() {
    return COLOURS.get(index % COLOURS.size());
  }

  /** The attributes of the series' line. */
  String stroke() {
    return stroke(solid ? "none" : DASHES.get(index % DASHES.size()));
  }

  private String stroke(String dashes) {
    return thin() + " stroke-width=\"1.6\" stroke-dasharray=\"" + dashes + "\"";
  }

  /** Those of its prediction. */
  String predictedStroke() {
    return stroke("6 4");
  }

  /** The attributes of its intervals and arrows. */
  String thin() {
    return "fill=\"none\" stroke=\"" + colour() + "\"";
  }

  void dot(Svg svg, double x, double y) {
    svg.add("<circle cx=\"", x, "\" cy=\"", y, "\" r=\"1.8\" fill=\"", colour(), "\"/>\n");
  }

  void mark(Svg svg, double x, double y) {
    int marker = index % MARKERS.size();
    String fill = marker % 2 == 0 ? colour() : "#fff";
    svg.add("<path d=\"M", x, " ", y, MARKERS.get(marker), "\" fill=\"", fill, "\" stroke=\"");
    svg.add(colour(), "\" stroke-width=\"1.3\"/>\n");
  }
}
