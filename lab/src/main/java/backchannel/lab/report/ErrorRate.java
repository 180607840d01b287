package backchannel.lab.report;

import backchannel.experiment.result.Result;
import backchannel.lab.report.Series.Point;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a result says of one kind of error. */
enum ErrorRate {
  FRAME {
    @Override
    Point measured(double x, Result result) {
      return point(x, result.fer(), result.ferInterval());
    }

    /** Where a frame is nothing but whole blocks, and if those fail independently. */
    @Override
    double predicted(Result result) {
      double blocks = (double) bits(result) / BLOCK.bits(result);
      return isWholeBlocks(result)
          ? -StrictMath.expm1(blocks * StrictMath.log1p(-BLOCK.predicted(result)))
          : Double.NaN;
    }

    @Override
    long bits(Result result) {
      Long bits = result.bits();
      return bits == null || result.frames() == 0 ? 0 : bits / result.frames();
    }
  },

  /** The block of a link that has no others is its frame. */
  BLOCK {
    @Override
    Point measured(double x, Result result) {
      return result.link().onBlocks()
          ? point(x, result.inner().blockErrorRate(), result.inner().blockErrorInterval())
          : FRAME.measured(x, result);
    }

    @Override
    double predicted(Result result) {
      return Objects.requireNonNullElse(result.inner().blockErrorRatePredicted(), Double.NaN);
    }

    @Override
    long bits(Result result) {
      return result.link().onBlocks()
          ? Objects.requireNonNullElse(result.inner().blockBits(), 0)
          : FRAME.bits(result);
    }

    @Override
    boolean hasRateOfLink(Result result) {
      return !result.link().onBlocks() || isWholeBlocks(result);
    }
  },

  BIT {
    @Override
    Point measured(double x, Result result) {
      return point(x, result.ber(), result.berInterval());
    }
  };

  abstract Point measured(double x, Result result);

  /** By theory, on the nominal channel; NaN if there is none. */
  double predicted(Result result) {
    return Double.NaN;
  }

  /** Those of the message that is right or wrong; 0 if there is none, or it is not known. */
  long bits(Result result) {
    return 0;
  }

  /** Whether that message travels at the link's rate, so that the link's limits are its own. */
  boolean hasRateOfLink(Result result) {
    return true;
  }

  private static boolean isWholeBlocks(Result result) {
    long frameBits = FRAME.bits(result);
    long blockBits = BLOCK.bits(result);
    return ExperimentKeys.value(result, "outer.code").asText().equals("uncoded")
        && result.harq() == null
        && Math.min(frameBits, blockBits) > 0
        && frameBits % blockBits == 0;
  }

  private static Point point(double x, @Nullable Double rate, @Nullable List<Double> interval) {
    double y = rate == null ? Double.NaN : rate;
    return interval == null || interval.size() != 2
        ? new Point(x, y)
        : new Point(x, y, interval.get(0), interval.get(1));
  }
}
