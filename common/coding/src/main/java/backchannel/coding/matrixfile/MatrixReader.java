package backchannel.coding.matrixfile;

import backchannel.coding.BadInputException;
import backchannel.coding.BinaryFile;
import backchannel.coding.InputFile;
import backchannel.coding.TextFile;
import backchannel.coding.text.Names;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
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

  /** The matrix that is wanted, which has yet to be read. */
  private record Found(String name, Supplier<MatrixFile> matrix) {}

  public MatrixFile read(InputFile file) {
    Found found = find(file);
    if (variable == null && MatrixNames.isOfAGenerator(found.name)) {
      throw new BadInputException(
          "%s holds a matrix named %s, which suggests a generator, but outer.matrix takes the parity checks; give those, or set outer.variable to %s if it does hold them."
              .formatted(file.name(), Names.quote(found.name), found.name));
    }
    MatrixFile matrix = found.matrix.get();
    if (Arrays.stream(matrix.rows()).allMatch(row -> row.length == 0)) {
      throw new BadInputException(file.name() + " holds a matrix with no ones.");
    }
    return matrix;
  }

  /** The name of the matrix that would be read, if that name is a generator's. */
  public Optional<String> generatorName(InputFile file) {
    return Optional.of(find(file).name).filter(MatrixNames::isOfAGenerator);
  }

  private Found find(InputFile file) {
    if (file instanceof TextFile text && !OctaveFormat.recognises(text.text())) {
      return theOnly(file, () -> readText(text));
    }
    List<Variable> variables =
        file instanceof TextFile text
            ? OctaveFormat.variables(text)
            : BinaryFormats.variables((BinaryFile) file);
    requireNoAddressTable(file);
    var choice = new VariableChoice(file.name(), variables, this::table);
    if (variables.size() == 1 && variables.get(0).name().isEmpty()) {
      return theOnly(file, () -> choice.read(variables.get(0)));
    }
    Variable chosen = choice.choose(variable);
    return new Found(chosen.name(), () -> choice.read(chosen));
  }

  private Found theOnly(InputFile file, Supplier<MatrixFile> matrix) {
    String name = MatrixNames.ofTheOnly(file);
    if (variable != null && !variable.equals(name)) {
      throw new BadInputException(
          file.name() + " has no named variables to choose from, so leave out outer.variable.");
    }
    return new Found(name, matrix);
  }

  private MatrixFile readText(TextFile file) {
    var tokens = new Tokens(file);
    if (!tokens.hasNext()) {
      throw tokens.errorInFile("holds no matrix");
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
