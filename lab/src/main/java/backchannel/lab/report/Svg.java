package backchannel.lab.report;

/** SVG elements, with coordinates to a tenth of a pixel. */
final class Svg {
  private final StringBuilder text = new StringBuilder();

  /** Appends the parts: doubles as coordinates, and anything else as it is. */
  Svg add(Object... parts) {
    for (Object part : parts) {
      if (part instanceof Double coordinate) {
        text.append(Math.round(coordinate * 10) / 10.0);
      } else {
        text.append(part);
      }
    }
    return this;
  }

  void line(double x1, double y1, double x2, double y2, String attributes) {
    add("<path d=\"M", x1, " ", y1, "L", x2, " ", y2, "\" ", attributes, "/>\n");
  }

  /** Writes words, with {@code anchor} (start, middle or end) at the position. */
  void words(double x, double y, String anchor, String words, String attributes) {
    add("<text x=\"", x, "\" y=\"", y, "\" text-anchor=\"", anchor, "\" ", attributes, ">");
    add(Text.escape(words), "</text>\n");
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
