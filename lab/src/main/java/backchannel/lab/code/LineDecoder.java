package backchannel.lab.code;

import backchannel.coding.OuterCode;
import backchannel.coding.OuterCode.Checks;
import backchannel.coding.soft.AnyScaleDecoder;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decodes lines of soft bits, and warns of those whose answer should not be trusted. */
public final class LineDecoder {
  /**
   * What {@code code decode --json} prints for a frame.
   *
   * @param line where it was in the input, from 1
   * @param checksMet null if the code has no checks
   * @param iterations null if the decoder does not iterate
   */
  public record Frame(
      int line, String bits, @Nullable Boolean checksMet, @Nullable Integer iterations) {}

  private final FrameReader reader;
  private final Consumer<String> warnings;
  private final OuterCode.Decoder decoder;
  private final double[] line;
  private final float[] softBits;
  private final byte[] info;
  private long frames;
  private long hardFrames;
  private long failedFrames;

  /** Each kind of warning is given for its first frame, and then only by {@link #sumUp}. */
  public LineDecoder(OuterCode code, FrameReader reader, Consumer<String> warnings) {
    this.reader = reader;
    this.warnings = warnings;
    decoder = new AnyScaleDecoder(code);
    line = new double[code.length()];
    softBits = new float[code.length()];
    info = new byte[code.infoBits()];
  }

  /** The next line's frame, or null at the end of the input. */
  public @Nullable Frame next() throws IOException {
    if (!reader.readSoftBits(line)) {
      return null;
    }
    frames++;
    int number = reader.lineNumber();
    if (SoftBitLine.looksLikeHardBits(line) && ++hardFrames == 1) {
      warnings.accept(
          "Line "
              + number
              + " has no negative value and looks like hard bits; as soft bits, write 1 for a 0"
              + " and -1 for a 1.");
    }
    SoftBitLine.fit(line, (double) info.length / line.length, softBits);
    decoder.decode(softBits, info);
    Checks checks = decoder.lastChecks();
    if (checks == Checks.FAILED && ++failedFrames == 1) {
      warnings.accept(
          "The code's checks are not met on line " + number + ", so its bits may be wrong.");
    }
    int iterations = decoder.lastIterations();
    return new Frame(
        number,
        BitText.of(info),
        checks == Checks.UNKNOWN ? null : checks == Checks.MET,
        iterations < 0 ? null : iterations);
  }

  /** Gives the count of each kind of warning that more than one frame deserved. */
  public void sumUp() {
    if (hardFrames > 1) {
      warnings.accept(hardFrames + " of " + frames + " frames look like hard bits.");
    }
    if (failedFrames > 1) {
      warnings.accept(
          "The checks are not met in "
              + failedFrames
              + " of "
              + frames
              + " frames; --json tells which.");
    }
  }
}
