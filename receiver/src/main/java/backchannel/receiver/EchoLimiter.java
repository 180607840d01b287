package backchannel.receiver;

import backchannel.phy.design.PowerControl;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.waveform.Attenuator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the echo to its power, where what was heard holds more than the channel's noise. */
final class EchoLimiter {
  /** The level stays at 1 until the echoes are this many slots' energy over that margin. */
  private static final double OVERDRAFT_SLOTS = 0.25;

  private static final double MARGIN = 1.01;

  /** Or until the pilots before the first echo show an excess that is beyond their scatter. */
  private static final double CLEAR_EXCESS = 1.08;

  /** Earlier in the lead-in, the estimate of the noise has not settled. */
  private static final int PRIMING_SLOTS = 4;

  private static final int MEMORY_SLOTS = 64;

  /** What was overspent is paid back over about so many slots. */
  private static final double REPAY_SLOTS = 6;

  /** Noise that would take a slot so far over its power cannot wait for the level to follow. */
  private static final double BURST = 1.5;

  /** Any lower, and the transmitter might lose the pilots. */
  private static final double MIN_LEVEL = 0.1;

  private final SlotLayout layout;
  private final @Nullable Attenuator attenuator;
  private final InnerDecoding first;

  // Both are in units of the power allowed, and the mean is before the attenuator.
  private double mean;
  private double debt;
  private int slots;
  private boolean engaged;

  /** {@code first} is that of the first group. */
  EchoLimiter(SlotLayout layout, @Nullable Attenuator attenuator, InnerDecoding first) {
    this.layout = layout;
    this.attenuator = attenuator;
    this.first = first;
  }

  /** The factor on the power of the slot that is sent next. */
  double level() {
    return attenuator == null ? 1 : attenuator.level();
  }

  /** Takes the noise of a slot with no data, by which the level is set before the first echo. */
  void idle(long slotsBeforeData, double noiseVariance) {
    if (slots == 0
        && slotsBeforeData <= PRIMING_SLOTS
        && first.echo() == PowerControl.Echo.BY_LEVEL) {
      double ratio = (1 + noiseVariance) / first.echoPower(layout);
      engaged = ratio > CLEAR_EXCESS;
      aimAt(ratio);
    }
  }

  /** Takes an echo that is about to be sent, which it may scale, and gives its power at level 1. */
  double limit(int round, float[] symbols, double noiseVariance, InnerDecoding inner) {
    double power = layout.power(symbols);
    double allowed = inner.echoPower(layout);
    return switch (inner.echo()) {
      case UNLIMITED -> power;
      case BY_SLOT -> scaleDown(symbols, power, allowed);
      case BY_LEVEL -> {
        // A round's own power may be far from 1, which is no reason to move the level.
        List<Double> designed = inner.roundPowers();
        double noise = designed.isEmpty() ? noiseVariance : power - designed.get(round);
        double ratio = Math.max(0, 1 + noise) / allowed;
        boolean burst = level() * ratio > BURST;
        steer(burst ? BURST / level() : ratio);
        yield burst ? scaleDown(symbols, power, allowed / level()) : power;
      }
    };
  }

  private static double scaleDown(float[] symbols, double power, double limit) {
    float factor = (float) Math.sqrt(Math.min(1, limit / power));
    for (int i = 0; i < symbols.length; i++) {
      symbols[i] *= factor;
    }
    return Math.min(power, limit);
  }

  private void steer(double ratio) {
    slots = Math.min(MEMORY_SLOTS, slots + 1);
    mean += (ratio - mean) / slots;
    debt += level() * ratio - (engaged ? 1 : MARGIN);
    debt = Math.max(-1, Math.min(REPAY_SLOTS, debt));
    engaged |= debt > OVERDRAFT_SLOTS;
    aimAt(mean * (1 + Math.max(0, debt) / REPAY_SLOTS));
  }

  private void aimAt(double ratio) {
    if (attenuator != null) {
      attenuator.setLaterLevel(engaged ? Math.max(MIN_LEVEL, Math.min(1, 1 / ratio)) : 1);
    }
  }
}
