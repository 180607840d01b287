package backchannel.coding.ldpc;

import backchannel.coding.BadInputException;
import backchannel.coding.Key;
import backchannel.coding.Settings;
import backchannel.coding.matrixfile.MatrixFile;
import java.util.List;
import java.util.Optional;

/** Which side of a file's matrix holds the checks, and whether that is in doubt. */
final class Orientation {
  static final Key<String> CHECKS_IN =
      Key.choice(
          "checks_in",
          "auto",
          List.of("auto", "rows", "columns"),
          "Which side of the file's matrix holds the checks; auto is the rows, or an alist's shorter side");

  private final String name;
  private final boolean guessed;
  private final boolean transposed;
  private final ParityMatrix checks;

  Orientation(String name, MatrixFile file, Settings settings) {
    this.name = name;
    guessed = settings.get(CHECKS_IN).equals("auto");
    transposed =
        guessed
            ? file.eitherWayRound() && file.rows().length > file.columns()
            : settings.get(CHECKS_IN).equals("columns");
    if (transposed && !file.punctured().isEmpty()) {
      throw new BadInputException(
          name + " punctures some of its columns, so outer.checks_in cannot be columns.");
    }
    var asWritten = new ParityMatrix(file.columns(), file.rows());
    checks = transposed ? asWritten.transposed() : asWritten;
  }

  /** The matrix with a check in each row. */
  ParityMatrix checks() {
    return checks;
  }

  /** A matrix makes a code both ways round just when its rank is less than both its sides. */
  Optional<String> warning(int rank) {
    if (guessed && checks.rows() > checks.columns()) {
      return Optional.of(
          name
              + " has more rows than columns, so it may be transposed: it was read as "
              + reading(checks.rows(), checks.columns())
              + ". Set outer.checks_in to rows to confirm that, or to columns for "
              + reading(checks.columns(), checks.rows())
              + ".");
    }
    if (guessed && transposed && rank < checks.rows()) {
      return Optional.of(
          name
              + " gives its smaller size first and makes a code either way round, so it may be transposed: it was read as "
              + reading(checks.rows(), checks.columns())
              + ". Set outer.checks_in to columns to confirm that, or to rows for "
              + reading(checks.columns(), checks.rows())
              + ".");
    }
    return Optional.empty();
  }

  private static String reading(int checks, int bits) {
    return checks + " checks on " + bits + " bits";
  }
}
