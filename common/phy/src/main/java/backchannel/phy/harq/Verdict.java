package backchannel.phy.harq;

import backchannel.coding.signal.Seeds;
import backchannel.phy.RandomStreams;
import java.util.Arrays;

/**
 * ACK or NACK, as a known run of QPSK symbols or its negative. Noise can turn one into the other.
 */
public final class Verdict {
  private final float[] signs;

  public Verdict(int symbols) {
    signs = new float[2 * symbols];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = Seeds.derive(0, RandomStreams.VERDICT, i) < 0 ? -1 : 1;
    }
  }

  /** Writes it at the start of a slot that is otherwise silent. */
  public void write(boolean ack, double power, float[] symbols) {
    float level = (float) Math.sqrt(power / 2) * (ack ? 1 : -1);
    for (int i = 0; i < signs.length; i++) {
      symbols[i] = level * signs[i];
    }
    Arrays.fill(symbols, signs.length, symbols.length, 0);
  }

  public boolean isAck(float[] symbols) {
    double correlation = 0;
    for (int i = 0; i < signs.length; i++) {
      correlation += symbols[i] * signs[i];
    }
    return correlation > 0;
  }
}
