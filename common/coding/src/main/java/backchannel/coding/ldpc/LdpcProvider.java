package backchannel.coding.ldpc;

import backchannel.coding.BadInputException;
import backchannel.coding.Key;
import backchannel.coding.OuterCode;
import backchannel.coding.OuterCodeProvider;
import backchannel.coding.Settings;
import backchannel.coding.TextFile;
import java.util.List;
import java.util.Optional;

/** The outer code {@code ldpc}: any binary parity-check matrix, from a file. */
public final class LdpcProvider implements OuterCodeProvider {
  private static final Key<TextFile> MATRIX =
      Key.file("matrix", "The parity-check matrix: alist, qc, Matrix Market, or rows of 0 and 1");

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
        MATRIX, DecoderOptions.ITERATIONS, DecoderOptions.EARLY_STOP, DecoderOptions.DECODER);
  }

  @Override
  public OuterCode create(Settings settings) {
    TextFile file = settings.get(MATRIX);
    DecoderOptions options = DecoderOptions.of(settings);
    MatrixFile matrix = MatrixFile.read(file);
    ParityMatrix checks = matrix.checks();
    int weight = checks.maxColumnWeight();
    if (options.minSum() && weight > Correction.MAX_COLUMN_WEIGHT) {
      throw new BadInputException(
          file.name()
              + " has a column with "
              + weight
              + " ones, but min-sum takes at most "
              + Correction.MAX_COLUMN_WEIGHT
              + "; set outer.decoder to auto or sum-product.");
    }
    var encoding = new MatrixEncoding(checks, file.name());
    requireValidRate(file.name(), matrix, encoding.info().count());
    Optional<BaseMatrix> base = BaseMatrix.find(checks);
    var graph =
        new CodeGraph(
            base.isPresent() ? checks : RowOrder.inDisjointGroups(checks),
            base,
            encoding.info(),
            matrix.sent());
    return new LdpcCode(graph, () -> encoding.newEncoder(matrix.sent()), options);
  }

  private static void requireValidRate(String name, MatrixFile matrix, int infoBits) {
    if (infoBits == 0) {
      throw new BadInputException(
          name
              + " leaves no information bits, as its rank equals its "
              + matrix.checks().columns()
              + " columns; each row must be a check and each column a code bit.");
    }
    if (infoBits > matrix.sent().count()) {
      throw new BadInputException(
          name
              + " punctures too much: it sends "
              + matrix.sent().count()
              + " bits for "
              + infoBits
              + " information bits.");
    }
  }
}
