package backchannel.phy.harq;

import backchannel.coding.signal.Seeds;
import backchannel.experiment.Harq;
import backchannel.phy.RandomStreams;
import backchannel.phy.schedule.SlotSequence;
import backchannel.phy.schedule.StopRule;
import java.util.Arrays;

/**
 * HARQ's stop rule: a group ends on an ACK, or after the last transmission allowed. ACK is a known
 * run of QPSK symbols, and NACK its negative, so noise can turn one into the other.
 */
public final class StopOnAck implements StopRule {
  private final SlotSequence sequence;
  private final int transmissions;
  private final float[] signs;

  public StopOnAck(SlotSequence sequence, Harq keys) {
    this.sequence = sequence;
    transmissions = keys.transmissions();
    signs = new float[2 * keys.ackSymbols()];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = Seeds.derive(0, RandomStreams.ACK, i) < 0 ? -1 : 1;
    }
  }

  @Override
  public int next(int step, float[] answer, boolean wanted) {
    boolean ends =
        sequence.endsTransmission(step)
            && (sequence.transmission(step) == transmissions - 1 || isAck(answer));
    return ends ? ENDED : sequence.nextStage(step);
  }

  @Override
  public boolean needsDecoder() {
    return true;
  }

  /** It stands at the start of a slot that is otherwise silent. */
  @Override
  public void signal(boolean ack, double power, float[] symbols) {
    float level = (float) Math.sqrt(power / 2) * (ack ? 1 : -1);
    for (int i = 0; i < signs.length; i++) {
      symbols[i] = level * signs[i];
    }
    Arrays.fill(symbols, signs.length, symbols.length, 0);
  }

  private boolean isAck(float[] symbols) {
    double correlation = 0;
    for (int i = 0; i < signs.length; i++) {
      correlation += symbols[i] * signs[i];
    }
    return correlation > 0;
  }
}
