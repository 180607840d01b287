package backchannel.coding.ldpc;

import backchannel.coding.OuterCode;
import backchannel.coding.ldpc.BaseMatrix.Block;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Encodes in linear time, eight bits to a word.
 *
 * <p>The parity part of a WiMAX matrix, or of the core of 5G's, is one column of three blocks and
 * then a staircase. In the sum of all layers the staircase cancels, and so do two of the three
 * blocks, which leaves the first parity block. Each layer then gives the next one.
 */
final class DualDiagonalEncoder implements OuterCode.Encoder {
  static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

  private final int z;
  private final int infoColumns;
  private final int words;

  /** Each block twice in a row, so that any rotation of it is contiguous. */
  private final byte[] doubled;

  /** For each layer, where its rotated information blocks start in {@link #doubled}. */
  private final int[][] infoStarts;

  /** For each layer, the shift of its block in the first parity column, or -1. */
  private final int[] firstParityShifts;

  private final int unpairedShift;
  private final long[] runningSums;
  private final long[] firstParitySum;
  private final byte[] block;

  DualDiagonalEncoder(BaseMatrix base) {
    int layers = base.layers().size();
    z = base.z();
    infoColumns = base.columns() - layers;
    words = (z + Long.BYTES - 1) / Long.BYTES;
    doubled = new byte[2 * z * (infoColumns + 1) + Long.BYTES];
    infoStarts = new int[layers][];
    firstParityShifts = new int[layers];
    int unpaired = 0;
    for (int layer = 0; layer < layers; layer++) {
      List<Block> blocks = base.layers().get(layer);
      infoStarts[layer] = doubledStarts(blocks, infoColumns, z);
      Block next = blocks.get(infoStarts[layer].length);
      firstParityShifts[layer] = next.column() == infoColumns ? next.shift() : -1;
      unpaired ^= Math.max(0, firstParityShifts[layer]);
    }
    unpairedShift = unpaired;
    runningSums = new long[layers * words];
    firstParitySum = new long[words];
    block = new byte[words * Long.BYTES];
  }

  /** Where a layer's rotated blocks in the first columns start, if each column stands twice. */
  static int[] doubledStarts(List<Block> layer, int columns, int z) {
    return layer.stream()
        .filter(block -> block.column() < columns)
        .mapToInt(block -> 2 * z * block.column() + block.shift())
        .toArray();
  }

  @Override
  public void encode(byte[] info, byte[] codeword) {
    int infoBits = infoColumns * z;
    System.arraycopy(info, 0, codeword, 0, infoBits);
    for (int column = 0; column < infoColumns; column++) {
      putTwice(info, column * z, column);
    }
    for (int word = 0; word < words; word++) {
      sumLayers(word);
    }
    System.arraycopy(block, 0, codeword, infoBits + unpairedShift, z - unpairedShift);
    System.arraycopy(block, z - unpairedShift, codeword, infoBits, unpairedShift);
    putTwice(codeword, infoBits, infoColumns);
    for (int layer = 0; layer < infoStarts.length - 1; layer++) {
      stepDown(layer);
      System.arraycopy(block, 0, codeword, infoBits + (layer + 1) * z, z);
    }
  }

  private void putTwice(byte[] bits, int from, int column) {
    System.arraycopy(bits, from, doubled, 2 * z * column, z);
    System.arraycopy(bits, from, doubled, 2 * z * column + z, z);
  }

  private void sumLayers(int word) {
    int offset = word * Long.BYTES;
    long sum = 0;
    for (int layer = 0; layer < infoStarts.length; layer++) {
      for (int start : infoStarts[layer]) {
        sum ^= (long) WORDS.get(doubled, start + offset);
      }
      runningSums[layer * words + word] = sum;
    }
    WORDS.set(block, offset, sum);
    firstParitySum[word] = 0;
  }

  private void stepDown(int layer) {
    int shift = firstParityShifts[layer];
    for (int word = 0; word < words; word++) {
      int offset = word * Long.BYTES;
      if (shift >= 0) {
        firstParitySum[word] ^= (long) WORDS.get(doubled, 2 * z * infoColumns + shift + offset);
      }
      WORDS.set(block, offset, runningSums[layer * words + word] ^ firstParitySum[word]);
    }
  }
}
