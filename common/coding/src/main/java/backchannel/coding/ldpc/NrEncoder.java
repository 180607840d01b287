package backchannel.coding.ldpc;

import static backchannel.coding.ldpc.DualDiagonalEncoder.WORDS;
import static backchannel.coding.ldpc.NrBaseGraph.CORE_ROWS;

import backchannel.coding.harq.CircularBufferCode;
import java.util.Objects;

/**
 * Encodes 5G's codes in linear time. The core is a dual-diagonal code, and each further row's
 * parity bits are a sum of the core's blocks, which is worked out only if they are sent.
 */
final class NrEncoder implements CircularBufferCode.Encoder {
  private final NrCodeBlock block;
  private final NrInterleaver interleaver;
  private final int firstStart;
  private final int z;
  private final DualDiagonalEncoder coreEncoder;

  /** The information bits and then the fillers, which stay 0. */
  private final byte[] filled;

  private final byte[] core;

  /** Each block of the core twice in a row, so that any rotation of it is contiguous. */
  private final byte[] doubled;

  /** For each row, where its rotated blocks of the core start in {@link #doubled}. */
  private final int[][] terms;

  private final byte[] buffer;
  private final byte[] selected;

  NrEncoder(NrCodeBlock block, NrInterleaver interleaver, int firstStart) {
    this.block = block;
    this.interleaver = interleaver;
    this.firstStart = firstStart;
    z = block.z();
    var layers = block.matrix().layers();
    int coreColumns = block.baseGraph().infoColumns() + CORE_ROWS;
    coreEncoder =
        new DualDiagonalEncoder(new BaseMatrix(z, coreColumns, layers.subList(0, CORE_ROWS)));
    filled = new byte[block.infoBits() + block.fillerBits()];
    core = new byte[coreColumns * z];
    doubled = new byte[2 * core.length + Long.BYTES];
    terms =
        layers.stream()
            .map(layer -> DualDiagonalEncoder.doubledStarts(layer, coreColumns, z))
            .toArray(int[][]::new);
    buffer = new byte[block.bufferBits() + Long.BYTES];
    selected = new byte[interleaver.length()];
  }

  @Override
  public void encode(byte[] info, byte[] codeword) {
    encode(info, firstStart, codeword);
  }

  @Override
  public void encode(byte[] info, int start, byte[] codeword) {
    Objects.checkIndex(start, block.bufferBits());
    encodeCore(info);
    long rows = block.rowsSent(start, selected.length);
    for (int row = CORE_ROWS; row < terms.length; row++) {
      if (NrCodeBlock.has(rows, row)) {
        encodeRow(terms[row], block.parityStart(row));
      }
    }
    if (interleaver.isOff()) {
      select(start, codeword);
    } else {
      select(start, selected);
      interleaver.interleave(selected, codeword);
    }
  }

  private void encodeCore(byte[] info) {
    System.arraycopy(info, 0, filled, 0, block.infoBits());
    coreEncoder.encode(filled, core);
    System.arraycopy(core, block.puncturedBits(), buffer, 0, block.parityStart(0));
    System.arraycopy(core, filled.length, buffer, block.parityStart(0), CORE_ROWS * z);
    for (int from = 0; from < core.length; from += z) {
      System.arraycopy(core, from, doubled, 2 * from, z);
      System.arraycopy(core, from, doubled, 2 * from + z, z);
    }
  }

  /** The last word may run on into later rows, which are encoded after it or else not sent. */
  private void encodeRow(int[] starts, int place) {
    for (int offset = 0; offset < z; offset += Long.BYTES) {
      long sum = 0;
      for (int start : starts) {
        sum ^= (long) WORDS.get(doubled, start + offset);
      }
      WORDS.set(buffer, place + offset, sum);
    }
  }

  private void select(int start, byte[] bits) {
    for (int done = 0, place = start; done < selected.length; place = 0) {
      int count = Math.min(selected.length - done, block.bufferBits() - place);
      System.arraycopy(buffer, place, bits, done, count);
      done += count;
    }
  }
}
