package backchannel.phy.power;

import backchannel.coding.theory.Decibels;
import backchannel.experiment.result.Count;
import backchannel.phy.frame.SlotLayout;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.slot.Journal;

/**
 * The last stage of a code's values at either end. It holds every symbol to {@link #MAX_PEAK_DB}
 * above the mean power allowed, and gives the power that is then sent. It belongs to one thread.
 */
public final class PowerLimiter {
  /** All the energy of 64 rounds in one is 18 dB, and Gaussian peaks add about 15. */
  public static final int MAX_PEAK_DB = 40;

  /** That of each of I and Q, at a mean power of 1. */
  private static final double MAX_SQUARE = Decibels.fromDb(MAX_PEAK_DB) / 2;

  private final SlotLayout layout;
  private final Journal journal;
  private final Count count;
  private final PowerWatch watch;

  /** It adds the values that it limits to {@code count}. */
  public PowerLimiter(SlotLayout layout, Journal journal, Count count, PowerWatch watch) {
    this.layout = layout;
    this.journal = journal;
    this.count = count;
    this.watch = watch;
  }

  /**
   * Clips the values that are beyond the bound, and silences those that are not numbers.
   *
   * @param power the slot's mean power so far
   * @param allowed the mean power that this end may send
   * @return the slot's mean power now
   */
  public double limit(SlotHeader header, float[] symbols, double power, double allowed) {
    double maxSquare = MAX_SQUARE * allowed;
    // No square is greater than the sum of them all, so a usual slot needs no look.
    int limited = power * layout.filledSymbols() < maxSquare ? 0 : clip(symbols, maxSquare);
    double sent = limited == 0 ? power : layout.power(symbols);
    if (limited > 0) {
      journal.count(header.group(), count, limited);
    }
    watch.sending(header.step(), sent / allowed);
    return sent;
  }

  private static int clip(float[] values, double maxSquare) {
    float bound = Math.nextDown((float) Math.sqrt(maxSquare));
    int limited = 0;
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) <= bound)) {
        values[i] = Float.isNaN(values[i]) ? 0 : Math.copySign(bound, values[i]);
        limited++;
      }
    }
    return limited;
  }
}
