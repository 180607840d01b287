package backchannel.coding.ldpc;

import backchannel.coding.harq.CircularBufferCode;
import java.util.Arrays;
import java.util.Objects;

/** The receiver's circular buffer: it undoes the interleaver, and adds up repeated bits. */
final class NrSoftBuffer implements CircularBufferCode.SoftBuffer {
  private final NrCodeBlock block;
  private final NrInterleaver interleaver;
  private final float[] selected;
  private final float[] sums;
  private long rows = NrCodeBlock.CORE;
  private boolean empty = true;

  NrSoftBuffer(NrCodeBlock block, NrInterleaver interleaver) {
    this.block = block;
    this.interleaver = interleaver;
    selected = new float[interleaver.isOff() ? 0 : interleaver.length()];
    sums = new float[block.bufferBits()];
  }

  @Override
  public void add(float[] softBits, int start) {
    Objects.checkIndex(start, sums.length);
    if (interleaver.isOff()) {
      addSelected(softBits, start);
    } else {
      interleaver.deinterleave(softBits, selected);
      addSelected(selected, start);
    }
    rows |= block.rowsSent(start, interleaver.length());
  }

  private void addSelected(float[] softBits, int start) {
    for (int done = 0, place = start; done < interleaver.length(); place = 0) {
      int count = Math.min(interleaver.length() - done, sums.length - place);
      if (empty) {
        System.arraycopy(softBits, done, sums, place, count);
        empty = false;
      } else {
        addRun(softBits, done, place, count);
      }
      done += count;
    }
  }

  /** Sums stay finite, since two infinities that disagree would make one that is no number. */
  private void addRun(float[] softBits, int from, int place, int count) {
    for (int i = 0; i < count; i++) {
      float sum = sums[place + i] + softBits[from + i];
      sums[place + i] = Float.isInfinite(sum) ? Math.copySign(Float.MAX_VALUE, sum) : sum;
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
