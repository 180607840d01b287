package backchannel.coding.modulation;

/**
 * Gray-labelled 8PSK at odd multiples of 22.5°. The bits are the sign of I, the sign of Q, and
 * whether the point is nearer the Q axis. Soft bits are exact, but for a table of ln(1 + e^-x).
 */
final class Psk8Modem extends Modem {
  private static final float LONG_SIDE = (float) (Math.sqrt(2) * StrictMath.cos(Math.PI / 8));
  private static final float SHORT_SIDE = (float) (Math.sqrt(2) * StrictMath.sin(Math.PI / 8));
  private static final float[] SIDES = {LONG_SIDE, -LONG_SIDE, SHORT_SIDE, -SHORT_SIDE};

  private static final int STEPS_PER_UNIT = 16;
  private static final int LAST_STEP = 16 * STEPS_PER_UNIT;
  private static final float[] LOG_ONE_PLUS = new float[LAST_STEP + 2];

  static {
    for (int i = 0; i < LAST_STEP; i++) {
      LOG_ONE_PLUS[i] = (float) StrictMath.log1p(StrictMath.exp(-(double) i / STEPS_PER_UNIT));
    }
  }

  Psk8Modem() {
    super(Modulation.PSK8);
  }

  @Override
  void mapAll(byte[] bits, float[] values) {
    for (int bit = 0, i = 0; bit < bits.length; bit += 3, i += 2) {
      int nearQ = 2 * bits[bit + 2];
      values[i] = SIDES[nearQ + bits[bit]];
      values[i + 1] = SIDES[2 - nearQ + bits[bit + 1]];
    }
  }

  @Override
  void demapAll(float[] values, double noiseVariance, float[] softBits) {
    float longScale = (float) (LONG_SIDE / noiseVariance);
    float shortScale = (float) (SHORT_SIDE / noiseVariance);
    for (int bit = 0, i = 0; i < values.length; bit += 3, i += 2) {
      // A point's log-likelihood is a term of I plus a term of Q, each with the point's sign.
      float longI = values[i] * longScale;
      float shortI = values[i] * shortScale;
      float longQ = values[i + 1] * longScale;
      float shortQ = values[i + 1] * shortScale;
      float anyLongI = eitherSign(longI);
      float anyShortI = eitherSign(shortI);
      float anyLongQ = eitherSign(longQ);
      float anyShortQ = eitherSign(shortQ);
      softBits[bit] = signBit(longI, shortI, anyShortQ - anyLongQ);
      softBits[bit + 1] = signBit(longQ, shortQ, anyShortI - anyLongI);
      softBits[bit + 2] = (anyLongI - anyShortI) - (anyLongQ - anyShortQ);
    }
  }

  /**
   * The soft bit of one axis's sign, given the log-odds that the other axis gives its long side.
   */
  private static float signBit(float longTerm, float shortTerm, float longOdds) {
    float gap = longTerm - shortTerm;
    return longTerm
        + shortTerm
        + eitherSign((longOdds + gap) / 2)
        - eitherSign((longOdds - gap) / 2);
  }

  /** ln(e^x + e^-x). */
  private static float eitherSign(float x) {
    float size = Math.abs(x);
    float position = size * (2 * STEPS_PER_UNIT);
    int step = Math.min((int) position, LAST_STEP);
    float low = LOG_ONE_PLUS[step];
    return size + low + (LOG_ONE_PLUS[step + 1] - low) * (position - (float) step);
  }
}
