package backchannel.emulator.coordinator.count;

import backchannel.experiment.result.Count;
import backchannel.phy.slot.FrameReport;
import java.util.stream.IntStream;

/**
 * Shows how far errors come together, by how much their number varies from one span of frames to
 * the next. The shortest span is a group, and each further length is four times the last. The sums
 * are series, by length.
 */
final class Spans {
  private static final int LENGTHS = 8;
  private static final int GROWTH = 4;

  /** Fewer spans than this say too little of their variance. */
  private static final int MIN_SPANS = 16;

  // Of the open span of each length.
  private final double[] frames = new double[LENGTHS];
  private final double[] frameErrors = new double[LENGTHS];
  private final double[] bitErrors = new double[LENGTHS];
  private final double[] blocks = new double[LENGTHS];
  private final double[] blockErrors = new double[LENGTHS];

  /** Adds each span that the frame ends to the sums. */
  void addFrame(FrameReport frame, int groupFrames, Sums sums) {
    sums.add(Count.SPAN_FRAMES, 1);
    sums.add(Count.SPAN_BLOCKS, frame.blocks);
    addBlocks(0, frame.blocks, frame.blockErrors, sums);
    for (int length = 0; length < LENGTHS; length++) {
      frames[length]++;
      frameErrors[length] += frame.wrong() ? 1 : 0;
      bitErrors[length] += Math.max(0, frame.bitErrors);
      blocks[length] += frame.blocks;
      blockErrors[length] += frame.blockErrors;
    }
    long size = groupFrames;
    for (int length = 0; length < LENGTHS && frames[length] == size; length++, size *= GROWTH) {
      addOpen(length, sums);
      frames[length] = 0;
      frameErrors[length] = 0;
      bitErrors[length] = 0;
      blocks[length] = 0;
      blockErrors[length] = 0;
    }
  }

  /** Adds the spans that have not ended. */
  void addOpen(Sums sums) {
    for (int length = 0; length < LENGTHS && sums.get(Count.SPAN_FRAMES) > 0; length++) {
      addOpen(length, sums);
    }
  }

  private void addOpen(int length, Sums sums) {
    double size = frames[length];
    sums.addAt(Count.SPANS, length, Math.signum(size));
    sums.addAt(Count.SPAN_SIZE_SQUARES, length, size * size);
    sums.addAt(Count.SPAN_ERROR_SQUARES, length, frameErrors[length] * frameErrors[length]);
    sums.addAt(Count.SPAN_ERROR_PRODUCTS, length, frameErrors[length] * size);
    sums.addAt(Count.SPAN_BIT_ERROR_SQUARES, length, bitErrors[length] * bitErrors[length]);
    sums.addAt(Count.SPAN_BIT_ERROR_PRODUCTS, length, bitErrors[length] * size);
    addBlocks(length + 1, blocks[length], blockErrors[length], sums);
  }

  private static void addBlocks(int index, double size, double errors, Sums sums) {
    if (size > 0) {
      sums.addAt(Count.SPAN_BLOCK_SQUARES, index, size * size);
      sums.addAt(Count.SPAN_BLOCK_ERROR_SQUARES, index, errors * errors);
      sums.addAt(Count.SPAN_BLOCK_ERROR_PRODUCTS, index, errors * size);
    }
  }

  /** The variance of the frame errors' count; NaN if no spans were counted. */
  static double frameErrorVariance(Tally tally) {
    return variance(tally, Count.FRAME_ERRORS, Count.SPAN_ERROR_SQUARES, Count.SPAN_ERROR_PRODUCTS);
  }

  static double bitErrorVariance(Tally tally) {
    return variance(
        tally, Count.BIT_ERRORS, Count.SPAN_BIT_ERROR_SQUARES, Count.SPAN_BIT_ERROR_PRODUCTS);
  }

  /** The variance of the block errors' count, as it shows from one frame to the next. */
  static double blockErrorVarianceByFrame(Tally tally) {
    return blockErrorVariance(tally, 0, tally.sum(Count.FRAMES));
  }

  /** The same from one group to the next, or over long spans too; 0 if there is only one. */
  static double blockErrorVariance(Tally tally, boolean longSpans) {
    double[] spans = tally.sums().series(Count.SPANS);
    return lengths(spans)
        .filter(length -> (length == 0 || longSpans) && spans[length] > 1)
        .mapToDouble(length -> blockErrorVariance(tally, length + 1, spans[length]))
        .max()
        .orElse(0);
  }

  private static double blockErrorVariance(Tally tally, int index, double spans) {
    Sums sums = tally.sums();
    double rate = tally.ratio(Count.BLOCK_ERRORS, Count.BLOCKS);
    double scatter =
        sums.series(Count.SPAN_BLOCK_ERROR_SQUARES)[index]
            - 2 * rate * sums.series(Count.SPAN_BLOCK_ERROR_PRODUCTS)[index]
            + rate * rate * sums.series(Count.SPAN_BLOCK_SQUARES)[index];
    return scatter * spans / (spans - 1);
  }

  /** That of a group, and the longest of which there are enough spans. */
  private static IntStream lengths(double[] spans) {
    return IntStream.range(0, spans.length)
        .filter(
            length ->
                length == 0
                    || (spans[length] >= MIN_SPANS
                        && (length + 1 == spans.length || spans[length + 1] < MIN_SPANS)));
  }

  /** By the groups, or by the long spans if those give more. */
  private static double variance(Tally tally, Count errors, Count squares, Count products) {
    Sums sums = tally.sums();
    double[] spans = sums.series(Count.SPANS);
    double rate = tally.ratio(errors, Count.FRAMES);
    return lengths(spans)
        .mapToDouble(
            length -> {
              double scatter =
                  sums.series(squares)[length]
                      - 2 * rate * sums.series(products)[length]
                      + rate * rate * sums.series(Count.SPAN_SIZE_SQUARES)[length];
              return scatter
                  * spans[length]
                  / (spans[length] - 1)
                  * tally.ratio(Count.FRAMES, Count.SPAN_FRAMES);
            })
        .max()
        .orElse(Double.NaN);
  }
}
