package backchannel.coding.ldpc;

import backchannel.coding.harq.CircularBufferCode;
import java.util.Arrays;
import java.util.Objects;

/** The receiver's circular buffer: it undoes the interleaver, and adds up repeated bits. */
final class NrSoftBuffer implements CircularBufferCode.SoftBuffer {
  private final NrCodeBlock block;
  private final NrInterleaver interleaver;
  private final float[] sums;
  private long rows = NrCodeBlock.CORE;
  private boolean empty = true;

  NrSoftBuffer(NrCodeBlock block, NrInterleaver interleaver) {
    this.block = block;
    this.interleaver = interleaver;
    sums = new float[block.bufferBits()];
  }

  @Override
  public void add(float[] softBits, int start) {
    Objects.checkIndex(start, sums.length);
    int step = interleaver.bitsPerSymbol();
    int symbols = interleaver.length() / step;
    // A run ends with a row of the interleaver, or with the buffer.
    for (int done = 0, count; done < interleaver.length(); done += count) {
      int place = (start + done) % sums.length;
      int symbol = done % symbols;
      count = Math.min(symbols - symbol, sums.length - place);
      int from = symbol * step + done / symbols;
      if (empty && start + done < sums.length) {
        copyRun(softBits, from, step, place, count);
      } else {
        addRun(softBits, from, step, place, count);
      }
    }
    empty = false;
    rows |= block.rowsSent(start, interleaver.length());
  }

  private void copyRun(float[] softBits, int from, int step, int place, int count) {
    if (step == 1) {
      System.arraycopy(softBits, from, sums, place, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      sums[place + i] = softBits[from + i * step];
    }
  }

  /** Sums stay finite, since two infinities that disagree would make one that is no number. */
  private void addRun(float[] softBits, int from, int step, int place, int count) {
    for (int i = 0; i < count; i++) {
      float sum = sums[place + i] + softBits[from + i * step];
      sums[place + i] = Math.abs(sum) > Float.MAX_VALUE ? Math.copySign(Float.MAX_VALUE, sum) : sum;
    }
  }

  @Override
  public void clear() {
    Arrays.fill(sums, 0, block.parityStart(Long.SIZE - Long.numberOfLeadingZeros(rows)), 0);
    rows = NrCodeBlock.CORE;
    empty = true;
  }

  /** The rows that a decoder must visit. */
  long rows() {
    return rows;
  }

  /** The sum at each place of the buffer. */
  float[] sums() {
    return sums;
  }
}
