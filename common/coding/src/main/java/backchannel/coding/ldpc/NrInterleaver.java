package backchannel.coding.ldpc;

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
    for (int row = 0; row < bitsPerSymbol; row++) {
      for (int symbol = 0; symbol < symbols; symbol++) {
        sent[symbol * bitsPerSymbol + row] = selected[row * symbols + symbol];
      }
    }
  }

  void deinterleave(float[] received, float[] selected) {
    int symbols = length / bitsPerSymbol;
    for (int row = 0; row < bitsPerSymbol; row++) {
      for (int symbol = 0; symbol < symbols; symbol++) {
        selected[row * symbols + symbol] = received[symbol * bitsPerSymbol + row];
      }
    }
  }
}
