package backchannel.phy.waveform;

import static backchannel.phy.waveform.PilotLayout.PREAMBLE;

/**
 * What a preamble says of a channel's taps. A row is a symbol that was heard, from the preamble's
 * first on. Some of its taps hold known symbols, and the others unknown data.
 */
final class PreambleRows {
  /** The known symbols: the last pilot of the segment before, then the preamble. */
  private static final int KNOWN = 1 + PREAMBLE;

  private final int taps;
  private final float[] pilots;
  private final double[] knownRe = new double[KNOWN];
  private final double[] knownIm = new double[KNOWN];

  /** By lag and by known symbol, its conjugate times the one that lies so much earlier. */
  private final double[][] productsRe;

  private final double[][] productsIm;

  // Each row's value, and the inverse of its variance.
  private final double[] re;
  private final double[] im;
  private final double[] weights;

  PreambleRows(PilotLayout layout, int rows) {
    taps = layout.equalizerTaps;
    pilots = layout.pilots;
    re = new double[rows];
    im = new double[rows];
    weights = new double[rows];
    for (int i = 0; i < PREAMBLE; i++) {
      knownRe[1 + i] = pilots[2 * i];
      knownIm[1 + i] = pilots[2 * i + 1];
    }
    productsRe = new double[Math.min(taps, KNOWN)][KNOWN];
    productsIm = new double[productsRe.length][KNOWN];
    for (int lag = 0; lag < productsRe.length; lag++) {
      for (int symbol = lag; symbol < KNOWN; symbol++) {
        multiply(lag, symbol);
      }
    }
  }

  private void multiply(int lag, int symbol) {
    int other = symbol - lag;
    productsRe[lag][symbol] = knownRe[symbol] * knownRe[other] + knownIm[symbol] * knownIm[other];
    productsIm[lag][symbol] = knownRe[symbol] * knownIm[other] - knownIm[symbol] * knownRe[other];
  }

  /** Sets how much of the last pilot came before the preamble: none after a gap, or else 1. */
  void precede(double share) {
    knownRe[0] = share * pilots[pilots.length - 2];
    knownIm[0] = share * pilots[pilots.length - 1];
    for (int lag = 0; lag < productsRe.length; lag++) {
      multiply(lag, lag);
    }
  }

  /** Tap t of a row sees the known symbol {@code newest(row) - t}. */
  private int newest(int row) {
    return 1 + row + taps / 2;
  }

  private int firstKnownTap(int row) {
    return Math.max(0, newest(row) - PREAMBLE);
  }

  private int lastKnownTap(int row) {
    return Math.min(taps - 1, newest(row));
  }

  /** The power of the echoes of unknown data in a row, from that of each tap. */
  double unknownPower(int row, double[] powers) {
    double power = 0;
    for (int tap = 0; tap < Math.min(taps, firstKnownTap(row)); tap++) {
      power += powers[tap];
    }
    for (int tap = lastKnownTap(row) + 1; tap < taps; tap++) {
      power += powers[tap];
    }
    return power;
  }

  void set(int row, double heardRe, double heardIm, double weight) {
    re[row] = heardRe;
    im[row] = heardIm;
    weights[row] = weight;
  }

  /** Adds the rows' normal equations, whose matrix is Hermitian. */
  void addTo(SparseSolver solver) {
    for (int tap = 0; tap < taps; tap++) {
      // This tap of a row sees the known symbol so many places on.
      int ahead = newest(0) - tap;
      int end = Math.min(weights.length, KNOWN - ahead);
      double rightRe = 0;
      double rightIm = 0;
      for (int row = Math.max(0, -ahead); row < end; row++) {
        rightRe += weights[row] * (knownRe[row + ahead] * re[row] + knownIm[row + ahead] * im[row]);
        rightIm += weights[row] * (knownRe[row + ahead] * im[row] - knownIm[row + ahead] * re[row]);
      }
      solver.addRightSide(tap, rightRe, rightIm);
      for (int lag = 0; lag < Math.min(taps - tap, KNOWN); lag++) {
        addPair(solver, tap, lag, ahead, end);
      }
    }
  }

  private void addPair(SparseSolver solver, int tap, int lag, int ahead, int end) {
    double[] productRe = productsRe[lag];
    double[] productIm = productsIm[lag];
    double sumRe = 0;
    double sumIm = 0;
    for (int row = Math.max(0, lag - ahead); row < end; row++) {
      sumRe += weights[row] * productRe[row + ahead];
      sumIm += weights[row] * productIm[row + ahead];
    }
    solver.add(tap, tap + lag, sumRe, sumIm);
    if (lag > 0) {
      solver.add(tap + lag, tap, sumRe, -sumIm);
    }
  }

  /** The power that these taps leave unexplained in a row. */
  double misfit(int row, double[] tapsRe, double[] tapsIm) {
    double offRe = re[row];
    double offIm = im[row];
    for (int tap = firstKnownTap(row); tap <= lastKnownTap(row); tap++) {
      double sentRe = knownRe[newest(row) - tap];
      double sentIm = knownIm[newest(row) - tap];
      offRe -= tapsRe[tap] * sentRe - tapsIm[tap] * sentIm;
      offIm -= tapsRe[tap] * sentIm + tapsIm[tap] * sentRe;
    }
    return offRe * offRe + offIm * offIm;
  }
}
