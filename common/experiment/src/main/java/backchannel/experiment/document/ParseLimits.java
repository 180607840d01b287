package backchannel.experiment.document;

/** Holds one document to the limits while it is parsed. */
final class ParseLimits {
  private final String source;
  private final boolean hasLines;
  private int values;
  private long repeatedChars;

  ParseLimits(String source, boolean hasLines) {
    this.source = source;
    this.hasLines = hasLines;
  }

  Origin at(int line) {
    return new Origin(source, hasLines ? line : 0);
  }

  void spend(Origin origin, int depth) {
    if (depth > Documents.MAX_DEPTH) {
      throw origin.refuse("the nesting is past the limit of " + Documents.MAX_DEPTH + " levels");
    }
    if (++values > Documents.MAX_VALUES) {
      throw origin.refuse(
          "it holds more than the limit of "
              + Documents.MAX_VALUES
              + " values, counting those that aliases repeat");
    }
  }

  /** Pays for a second use of a node. */
  void spendAgain(Node node, Origin origin, int depth) {
    spend(origin, depth);
    repeatedChars += node.name().length() + node.text().length();
    if (repeatedChars > Documents.MAX_BYTES) {
      throw origin.refuse(
          "its aliases repeat more than the limit of " + (Documents.MAX_BYTES >> 20) + " MiB");
    }
    for (Node child : node.children()) {
      spendAgain(child, origin, depth + 1);
    }
  }
}
