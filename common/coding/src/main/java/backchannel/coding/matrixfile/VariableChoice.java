package backchannel.coding.matrixfile;

import backchannel.coding.text.Names;
import backchannel.coding.text.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the matrix among a file's variables: the one asked for, or H, or the only one that fits.
 */
final class VariableChoice {
  private static final int MOST_LISTED = 8;

  private final Source file;
  private final List<Variable> variables;
  private final Function<Source, Table> tables;

  /** An empty table, which says what entries are wanted. */
  private final Table wanted;

  VariableChoice(String fileName, List<Variable> variables, Function<Source, Table> tables) {
    file = () -> fileName;
    this.variables = variables;
    this.tables = tables;
    wanted = tables.apply(file);
  }

  Variable choose(@Nullable String asked) {
    if (variables.isEmpty()) {
      throw file.errorInFile("holds no matrix");
    }
    if (asked != null) {
      return named(asked)
          .orElseThrow(
              () ->
                  file.errorInFile(
                      "has no variable " + Names.quote(asked) + ", only " + list(variables)));
    }
    // Beside a table of shifts, H is often the matrix that was made of it.
    return named("H").filter(h -> wanted.holdsBits() || fits(h)).orElseGet(this::theOnlyFit);
  }

  private Optional<Variable> named(String name) {
    List<Variable> found = variables.stream().filter(each -> each.name().equals(name)).toList();
    if (found.size() > 1) {
      throw file.errorInFile(
          "holds " + found.size() + " variables named " + Names.quote(name) + "; save just one");
    }
    return found.stream().findFirst();
  }

  private Variable theOnlyFit() {
    if (variables.size() == 1) {
      return variables.get(0);
    }
    List<Variable> fitting = variables.stream().filter(this::fits).toList();
    if (fitting.size() == 1) {
      return fitting.get(0);
    }
    String kind = wanted.holdsBits() ? "matrix of zeros and ones" : "table of shifts";
    if (fitting.isEmpty()) {
      throw file.errorInFile(
          "holds no "
              + kind
              + " among "
              + list(variables)
              + (wanted.holdsBits() ? "; a table of shifts needs outer.lifting" : ""));
    }
    throw file.errorInFile(
        "holds more than one " + kind + "; set outer.variable to one of " + list(fitting));
  }

  /** Flags and messages are zeros and ones too, so a scalar or a vector does not count. */
  private boolean fits(Variable variable) {
    if (!(variable instanceof Variable.Matrix matrix)
        || Math.min(matrix.rows(), matrix.columns()) < 2
        || (matrix.sparse() && !wanted.holdsBits())) {
      return false;
    }
    var seen =
        new Variable.Visitor() {
          boolean allAllowed = true;
          boolean allBits = true;

          @Override
          public void accept(int row, int column, double entry) {
            allAllowed &= wanted.allows(entry);
            allBits &= entry == 0 || entry == 1;
          }
        };
    matrix.entries().forEach(seen);
    return seen.allAllowed && seen.allBits == wanted.holdsBits();
  }

  MatrixFile read(Variable variable) {
    Source source = source(variable);
    if (variable instanceof Variable.Other other) {
      throw source.errorInFile(
          "is " + other.kind() + "; save the matrix as real numbers in two dimensions");
    }
    var matrix = (Variable.Matrix) variable;
    Table table = tables.apply(source);
    if (matrix.sparse() && !table.holdsBits()) {
      throw source.errorInFile(ShiftTable.IS_SPARSE);
    }
    if (matrix.rows() == 0 || matrix.columns() == 0) {
      throw source.errorInFile("is a matrix with no rows or no columns");
    }
    MatrixBuilder.requireSize(source, matrix.rows(), matrix.columns());
    matrix
        .entries()
        .forEach(
            (row, column, entry) -> {
              if (!table.allows(entry)) {
                String place = " (row " + (row + 1) + ", column " + (column + 1) + ")";
                throw source.errorBehind(table.objection(entry, Numbers.show(entry) + place));
              }
              table.put(row, column, (int) entry);
            });
    return table.build(matrix.rows(), matrix.columns());
  }

  private Source source(Variable variable) {
    return variable.name().isEmpty()
        ? file
        : () -> file.name() + " (variable " + variable.name() + ")";
  }

  private static String list(List<Variable> some) {
    String listed =
        some.stream()
            .limit(MOST_LISTED)
            .map(VariableChoice::describe)
            .collect(Collectors.joining(", "));
    return some.size() > MOST_LISTED
        ? listed + " and " + (some.size() - MOST_LISTED) + " more"
        : listed;
  }

  private static String describe(Variable variable) {
    return variable instanceof Variable.Matrix matrix
        ? matrix.name() + " (" + matrix.rows() + " by " + matrix.columns() + ")"
        : variable.name() + " (" + ((Variable.Other) variable).kind() + ")";
  }
}
