package backchannel.coding.matrixfile;

import java.util.Optional;

/** What stands between the rows of a table, which shows whether it may be two tables. */
final class RowGaps {
  private final Tokens tokens;
  private int lastLine;
  private int lineAfterComment;
  private int lineAfterBlank;
  private boolean singleSpaced;

  RowGaps(Tokens tokens) {
    this.tokens = tokens;
  }

  /** The tokens are at the start of a row. */
  void noteRow() {
    int line = tokens.line();
    if (lastLine > 0) {
      if (tokens.afterCommentLine()) {
        lineAfterComment = line;
      } else if (line > lastLine + 1) {
        lineAfterBlank = line;
      } else {
        singleSpaced = true;
      }
    }
    lastLine = line;
  }

  /** Blank lines part nothing if every row has one. */
  Optional<String> warning() {
    if (lineAfterComment > 0) {
      return Optional.of(parted("comment", lineAfterComment));
    }
    return lineAfterBlank > 0 && singleSpaced
        ? Optional.of(parted("blank line", lineAfterBlank))
        : Optional.empty();
  }

  private String parted(String by, int line) {
    return "%s was read as one matrix, though a %s parts its rows before line %s; delete the %s, or the other matrix if there are two."
        .formatted(tokens.name(), by, line, by);
  }
}
