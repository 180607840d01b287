package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.VectorKernels.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Min-sum on a matrix with no structure. Neighbouring rows of one weight that share no column
 * cannot affect each other, so their beliefs are copied side by side and updated together.
 */
final class GatheredLayers implements MinSumKernels.Layers {
  /**
   * Rows that are updated together. {@code columns} has the first one of each, then the second, and
   * so on.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Batch(int rows, int weight, int[] columns) {}

  private final ParityMatrix checks;
  private final Batch[] batches;
  private final int width;
  private final int vectors;
  private final VectorChecks kernel;
  private short[] beliefs = {};

  GatheredLayers(ParityMatrix checks, List<Batch> batches, CheckRule rule) {
    width = width(rule);
    vectors = width / LANES;
    this.checks = checks;
    this.batches = batches.toArray(Batch[]::new);
    int[] places = new int[batches.stream().mapToInt(Batch::weight).sum() * vectors];
    int edge = 0;
    for (Batch batch : batches) {
      for (int i = 0; i < batch.weight() * vectors; i++) {
        places[edge++] = i * LANES;
      }
    }
    kernel = VectorChecks.of(rule, vectors, checks.maxRowWeight() * width, places, places);
  }

  /** The most rows in a batch. Few batches are long, so it is the narrowest kernel's. */
  static int width(CheckRule rule) {
    return VectorChecks.vectors(rule, LANES) * LANES;
  }

  /** Cuts the rows into batches of at most {@code width}, keeping their order. */
  static List<Batch> batches(ParityMatrix checks, int width) {
    List<Batch> batches = new ArrayList<>();
    int[] lastUse = new int[checks.columns()];
    Arrays.fill(lastUse, -1);
    int first = 0;
    for (int row = 0; row < checks.rows(); row++) {
      boolean fits = row - first < width && checks.row(row).length == checks.row(first).length;
      for (int column : checks.row(row)) {
        fits &= lastUse[column] < first;
        lastUse[column] = row;
      }
      if (!fits) {
        batches.add(batch(checks, first, row));
        first = row;
      }
    }
    batches.add(batch(checks, first, checks.rows()));
    return batches;
  }

  private static Batch batch(ParityMatrix checks, int first, int end) {
    int weight = checks.row(first).length;
    int[] columns = new int[(end - first) * weight];
    for (int row = first; row < end; row++) {
      for (int i = 0; i < weight; i++) {
        columns[i * (end - first) + row - first] = checks.row(row)[i];
      }
    }
    return new Batch(end - first, weight, columns);
  }

  @Override
  public void load(short[] beliefs) {
    this.beliefs = beliefs;
    kernel.startFrame();
  }

  @Override
  public void iterate(CheckRule rule) {
    int edge = 0;
    for (Batch batch : batches) {
      gather(batch);
      kernel.update(edge, edge + batch.weight() * vectors, 0, rule);
      scatter(batch);
      edge += batch.weight() * vectors;
    }
  }

  private void gather(Batch batch) {
    int[] columns = batch.columns();
    for (int i = 0; i < batch.weight(); i++) {
      for (int lane = 0; lane < batch.rows(); lane++) {
        kernel.cells[kernel.origin + i * width + lane] = beliefs[columns[i * batch.rows() + lane]];
      }
    }
  }

  private void scatter(Batch batch) {
    int[] columns = batch.columns();
    for (int i = 0; i < batch.weight(); i++) {
      for (int lane = 0; lane < batch.rows(); lane++) {
        beliefs[columns[i * batch.rows() + lane]] = kernel.cells[kernel.origin + i * width + lane];
      }
    }
  }

  @Override
  public boolean satisfied() {
    return checks.isSatisfiedBy(beliefs);
  }
}
