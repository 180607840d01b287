package backchannel.coding.ldpc;

import backchannel.coding.BadInputException;
import backchannel.coding.TextFile;
import java.util.stream.IntStream;

/**
 * What a matrix file says.
 *
 * @param sent the columns that are not punctured
 */
record MatrixFile(ParityMatrix checks, Positions sent) {
  /** Tells the format from the content, whatever the file is called. */
  static MatrixFile read(TextFile file) {
    var tokens = new Tokens(file);
    if (!tokens.hasNext()) {
      throw new BadInputException(file.name() + " holds no matrix.");
    }
    MatrixFile result;
    if (MatrixMarketFormat.hasBanner(file.text())) {
      result = whole(MatrixMarketFormat.read(file.text(), tokens));
    } else {
      result =
          switch (sizesOnFirstLine(new Tokens(file))) {
            case 2 -> whole(AlistFormat.read(tokens));
            case 3 -> QcFormat.read(tokens);
            default -> whole(DenseFormat.read(tokens));
          };
    }
    if (result.checks.ones() == 0) {
      throw new BadInputException(file.name() + " holds a matrix with no ones.");
    }
    return result;
  }

  static MatrixFile whole(ParityMatrix checks) {
    return new MatrixFile(checks, Positions.of(IntStream.range(0, checks.columns())));
  }

  /** How many numbers a short first line holds, or 0 if it could be a row of bits. */
  private static int sizesOnFirstLine(Tokens tokens) {
    int count = 0;
    boolean allBits = true;
    do {
      if (tokens.value() == Tokens.NOT_WHOLE || tokens.depth() > 0) {
        return 0;
      }
      allBits &= tokens.value() == 0 || tokens.value() == 1;
      count++;
      tokens.advance();
    } while (tokens.continuesLine() && count < 4);
    return allBits ? 0 : count;
  }
}
