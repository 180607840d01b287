package backchannel.coding.ldpc;

import backchannel.coding.BadInputException;
import backchannel.coding.InputFile;
import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.matrixfile.MatrixFile;
import backchannel.coding.matrixfile.MatrixReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The outer code {@code ldpc}: any binary parity-check matrix, from a file. */
public final class LdpcProvider implements OuterCodeProvider {
  private static final Key<InputFile> MATRIX =
      Key.textOrBinaryFile(
          "matrix",
          "The parity-check matrix: alist, qc, Matrix Market, MATLAB, Octave, NumPy, SciPy, or a table");
  private static final Key<String> VARIABLE =
      Key.text(
          "variable",
          "Which matrix to take from a file of several, if not H; or one that is named like a generator");
  private static final Key<Integer> LIFTING =
      Key.integer(
          "lifting", 1, OuterCode.MAX_LENGTH, "The block size z, for a bare table of shifts");
  private static final Key<Integer> COLUMNS =
      Key.integer(
          "columns", 720, OuterCode.MAX_LENGTH, "The code's length, for a DVB-S2 address table");

  @Override
  public String name() {
    return "ldpc";
  }

  @Override
  public String description() {
    return "Any binary parity-check matrix, from a file";
  }

  @Override
  public List<Key<?>> keys() {
    return List.of(
        MATRIX,
        VARIABLE,
        LIFTING,
        COLUMNS,
        Orientation.CHECKS_IN,
        RateAdaptation.PUNCTURE,
        RateAdaptation.SHORTEN,
        DecoderOptions.ITERATIONS,
        DecoderOptions.EARLY_STOP,
        DecoderOptions.DECODER);
  }

  @Override
  public OuterCode create(Settings settings) {
    InputFile file = settings.get(MATRIX);
    MatrixFile matrix =
        new MatrixReader(
                given(VARIABLE, settings), given(LIFTING, settings), given(COLUMNS, settings))
            .read(file);
    var orientation = new Orientation(file.name(), matrix, settings);
    var adaptation = new RateAdaptation(orientation.checks(), matrix.punctured(), settings);
    DecoderOptions options = DecoderOptions.of(settings);
    requireDecodable(file.name(), adaptation.checks(), options);
    var encoding = new MatrixEncoding(adaptation.checks(), file.name());
    Positions info = encoding.info();
    requireValidRate(file.name(), adaptation, info.count());
    CodeGraph graph = graph(adaptation, info);

    List<String> warnings = new ArrayList<>(matrix.warnings());
    orientation.warning(adaptation.checks().columns() - info.count()).ifPresent(warnings::add);
    adaptation.warning(info).ifPresent(warnings::add);
    return new LdpcCode(
        graph,
        () -> encoding.newEncoder(graph.sent()),
        options,
        adaptation.details(info),
        warnings);
  }

  private static <T> @Nullable T given(Key<T> key, Settings settings) {
    return settings.has(key) ? settings.get(key) : null;
  }

  private static CodeGraph graph(RateAdaptation adaptation, Positions info) {
    ParityMatrix checks = adaptation.checks();
    Optional<BaseMatrix> base = BaseMatrix.find(checks);
    return new CodeGraph(
        base.isPresent() ? checks : RowOrder.inDisjointGroups(checks),
        base,
        info,
        adaptation.sent());
  }

  private static void requireDecodable(String name, ParityMatrix checks, DecoderOptions options) {
    int weight = checks.maxColumnWeight();
    if (options.minSum() && weight > Correction.MAX_COLUMN_WEIGHT) {
      throw new BadInputException(
          name
              + " has a column with "
              + weight
              + " ones, but min-sum takes at most "
              + Correction.MAX_COLUMN_WEIGHT
              + "; set outer.decoder to auto or sum-product.");
    }
  }

  private static void requireValidRate(String name, RateAdaptation adaptation, int infoBits) {
    if (infoBits == 0) {
      throw new BadInputException(
          name
              + " leaves no information bits, as its rank equals its "
              + adaptation.checks().columns()
              + (adaptation.shortens()
                  ? " columns that are not in outer.shorten."
                  : " columns; if it is transposed, set outer.checks_in to columns."));
    }
    int length = adaptation.sent().count();
    if (infoBits > length) {
      throw new BadInputException(
          name
              + " is punctured too much: it sends "
              + length
              + " bits for "
              + infoBits
              + " information bits.");
    }
  }
}
