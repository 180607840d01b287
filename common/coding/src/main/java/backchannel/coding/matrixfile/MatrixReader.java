package backchannel.coding.matrixfile;

import backchannel.coding.BadInputException;
import backchannel.coding.BinaryFile;
import backchannel.coding.InputFile;
import backchannel.coding.TextFile;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a matrix file of any format, which it tells from the content. It takes what some files
 * leave unsaid.
 *
 * @param variable which of several matrices to take
 * @param lifting the block size z, if the file is a bare table of shifts
 * @param columns the code's length, if the file is a DVB-S2 address table
 */
public record MatrixReader(
    @Nullable String variable, @Nullable Integer lifting, @Nullable Integer columns) {
  public MatrixReader {
    if (lifting != null && columns != null) {
      throw new BadInputException(
          "Give outer.lifting for a table of shifts or outer.columns for a DVB-S2 address table, not both.");
    }
  }

  public MatrixFile read(InputFile file) {
    MatrixFile matrix =
        file instanceof TextFile text
            ? readText(text)
            : choose(file, BinaryFormats.variables((BinaryFile) file));
    if (Arrays.stream(matrix.rows()).allMatch(row -> row.length == 0)) {
      throw new BadInputException(file.name() + " holds a matrix with no ones.");
    }
    return matrix;
  }

  private MatrixFile readText(TextFile file) {
    if (OctaveFormat.recognises(file.text())) {
      return choose(file, OctaveFormat.variables(file));
    }
    var tokens = new Tokens(file);
    if (!tokens.hasNext()) {
      throw tokens.errorInFile("holds no matrix");
    }
    if (variable != null) {
      throw VariableChoice.hasNoNames(file.name());
    }
    if (MatrixMarketFormat.hasBanner(file.text())) {
      requireNoAddressTable(file);
      return MatrixMarketFormat.read(file.text(), tokens, table(tokens));
    }
    if (columns != null) {
      return AddressTableFormat.read(tokens, columns);
    }
    return switch (lifting == null ? sizesOnFirstLine(tokens.copy()) : 0) {
      case 2 -> AlistFormat.read(tokens);
      case 3 -> QcFormat.read(tokens);
      default -> DenseFormat.read(tokens, table(tokens));
    };
  }

  private MatrixFile choose(InputFile file, List<Variable> variables) {
    requireNoAddressTable(file);
    return new VariableChoice(file.name(), variables, this::table).read(variable);
  }

  private Table table(Source source) {
    return lifting == null ? new MatrixBuilder(source) : new ShiftTable(source, lifting);
  }

  private void requireNoAddressTable(InputFile file) {
    if (columns != null) {
      throw new BadInputException(
          file.name()
              + " is not a DVB-S2 address table in plain text, so leave out outer.columns.");
    }
  }

  /** How many sizes a short first line holds, or 0 if it could be a row of bits or shifts. */
  private static int sizesOnFirstLine(Tokens tokens) {
    int count = 0;
    boolean allOnes = true;
    do {
      if (tokens.value() < 1 || tokens.depth() > 0) {
        return 0;
      }
      allOnes &= tokens.value() == 1;
      count++;
      tokens.advance();
    } while (tokens.continuesLine() && count < 4);
    return allOnes ? 0 : count;
  }
}
