package backchannel.emulator.coordinator.count;

import backchannel.experiment.result.Count;
import backchannel.phy.frame.FrameFormat;
import java.util.Arrays;

/**
 * The channel uses of a group of variable length: the values that the receiver wanted, or that the
 * transmitter sent. The two differ where a stop flag was misread.
 */
final class ChannelUses {
  private final int slotValues;

  /** Where each round's words begin, and where the last one's end. Round 0 has none. */
  private final int[] starts;

  private final long[] wanted;
  private final long[] sent;

  /** By round: its slots that were sent, with no repeat. */
  private final int[] slots;

  ChannelUses(FrameFormat format) {
    slotValues = format.layout().values();
    slots = new int[format.shape().widths().size()];
    starts = new int[slots.length + 1];
    for (int round = 1; round < slots.length; round++) {
      int values = format.layout().blocks() * format.shape().widths().get(round);
      starts[round + 1] = starts[round] + (values - 1) / Long.SIZE + 1;
    }
    wanted = new long[starts[slots.length]];
    sent = new long[wanted.length];
  }

  /** As {@link backchannel.phy.slot.Journal#wanted}. */
  void add(int round, int index, long word, boolean atTransmitter) {
    (atTransmitter ? sent : wanted)[starts[round] + index] = word;
  }

  /** Takes a slot with data, once both ends have told all. */
  void addSlot(int round, int part, boolean repeat, Sums sums) {
    if (!repeat) {
      slots[round]++;
      return;
    }
    for (int i = part * slotValues; round > 0 && i < (part + 1) * slotValues; i++) {
      int word = starts[round] + i / Long.SIZE;
      sums.addIf(Count.UNUSED_RESENT_VALUES, ((wanted[word] | sent[word]) >>> i & 1) == 0);
    }
  }

  /** Follows the last slot. A replay has no transmitter, and so knows only what was wanted. */
  void settle(Sums sums, boolean sentIsKnown) {
    for (int round = 1; round < slots.length; round++) {
      long uses = 0;
      for (int i = starts[round]; i < starts[round + 1]; i++) {
        uses += Long.bitCount(wanted[i] | sent[i]);
        sums.add(Count.WANTED_NOT_SENT, sentIsKnown ? Long.bitCount(wanted[i] & ~sent[i]) : 0);
        sums.add(Count.SENT_NOT_WANTED, Long.bitCount(sent[i] & ~wanted[i]));
      }
      // It is negative for a round that was wanted, and never came.
      double unused = (double) slots[round] * slotValues - uses;
      if (unused != 0) {
        sums.add(Count.UNUSED_VALUES, unused);
        sums.addAt(Count.ROUND_SLOTS, round, -unused / slotValues);
      }
    }
  }

  void clear() {
    Arrays.fill(wanted, 0);
    Arrays.fill(sent, 0);
    Arrays.fill(slots, 0);
  }
}
