package backchannel.coding.quantized;

/** The trellis search in plain Java, with the states written out so that they stay in registers. */
final class ScalarTrellis implements TrellisKernel {
  private static final int PERIOD = 4 * UNIT;

  /** A branch's metric in a survivor's high half, by how far the value lies above its label. */
  private static final int[] COSTS = new int[PERIOD];

  static {
    for (int above = 0; above < PERIOD; above++) {
      int distance = Math.min(above, PERIOD - above);
      COSTS[above] = (distance * distance / (2 * UNIT)) << STRETCH;
    }
  }

  @Override
  public int rowLength() {
    return STATES;
  }

  @Override
  public void extend(int[] values, int from, int count, int[] survivors, int at) {
    // Only differences matter, and taking one metric from all keeps them small.
    int base = survivors[at] & ~PATH;
    int s0 = 0;
    int s1 = (survivors[at + 1] & ~PATH) - base;
    int s2 = (survivors[at + 2] & ~PATH) - base;
    int s3 = (survivors[at + 3] & ~PATH) - base;
    int s4 = (survivors[at + 4] & ~PATH) - base;
    int s5 = (survivors[at + 5] & ~PATH) - base;
    int s6 = (survivors[at + 6] & ~PATH) - base;
    int s7 = (survivors[at + 7] & ~PATH) - base;
    for (int i = from, bit = 1; i < from + count; i++, bit <<= 1) {
      int cost0 = cost(values[i], 0);
      int cost2 = cost(values[i], 2);
      s1 += bit;
      s5 += bit;
      int next0 = Math.min(s0 + cost0, s1 + cost2);
      int next4 = Math.min(s0 + cost2, s1 + cost0);
      int next2 = Math.min(s4 + cost2, s5 + cost0);
      int next6 = Math.min(s4 + cost0, s5 + cost2);
      int cost1 = cost(values[i], 1);
      int cost3 = cost(values[i], 3);
      s3 += bit;
      s7 += bit;
      s1 = Math.min(s2 + cost1, s3 + cost3);
      s5 = Math.min(s2 + cost3, s3 + cost1);
      s3 = Math.min(s6 + cost3, s7 + cost1);
      s7 = Math.min(s6 + cost1, s7 + cost3);
      s0 = next0;
      s2 = next2;
      s4 = next4;
      s6 = next6;
    }
    int next = at + STATES;
    survivors[next] = s0;
    survivors[next + 1] = s1;
    survivors[next + 2] = s2;
    survivors[next + 3] = s3;
    survivors[next + 4] = s4;
    survivors[next + 5] = s5;
    survivors[next + 6] = s6;
    survivors[next + 7] = s7;
  }

  private static int cost(int value, int label) {
    return COSTS[(value - label * UNIT) & (PERIOD - 1)];
  }
}
