package backchannel.coding.ldpc;

import backchannel.coding.signal.PackedBits;

/**
 * The bit interleaver of §5.4.2.2. It writes the bits into one row for each bit of a symbol, and
 * reads them by columns, so that the first bits get the strongest place in every symbol.
 */
record NrInterleaver(int length, int bitsPerSymbol) {
  boolean isOff() {
    return bitsPerSymbol == 1;
  }

  void interleave(byte[] selected, byte[] sent) {
    int symbols = length / bitsPerSymbol;
    int done = bitsPerSymbol <= Long.BYTES ? interleaveByEights(selected, sent) : 0;
    for (int row = 0; row < bitsPerSymbol; row++) {
      for (int symbol = done; symbol < symbols; symbol++) {
        sent[symbol * bitsPerSymbol + row] = selected[row * symbols + symbol];
      }
    }
  }

  /**
   * Packs eight symbols into a word, a byte each, and writes each as a whole word that the next
   * partly covers. So it must stop short of the end, and returns the symbols done.
   */
  private int interleaveByEights(byte[] selected, byte[] sent) {
    int symbols = length / bitsPerSymbol;
    int symbol = 0;
    for (; symbol + 2 * Long.BYTES <= symbols; symbol += Long.BYTES) {
      long packed = 0;
      for (int row = 0; row < bitsPerSymbol; row++) {
        packed |= PackedBits.word(selected, row * symbols + symbol) << (Byte.SIZE - 1 - row);
      }
      for (int i = 0; i < Long.BYTES; i++) {
        int bits = (int) (packed >>> (Byte.SIZE * i));
        PackedBits.unpack(bits, sent, (symbol + i) * bitsPerSymbol);
      }
    }
    return symbol;
  }
}
