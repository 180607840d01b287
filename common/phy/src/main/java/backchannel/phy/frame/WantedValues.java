package backchannel.phy.frame;

import backchannel.phy.slot.Journal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The values of a group that are wanted, as one end knows them: those of the present round, and of
 * the next. Round 0 is wanted whole, as is every round of a code of fixed length.
 */
public final class WantedValues {
  private final BlockShape shape;
  private final int blocks;

  /** By round. Two rounds in a row never share an array, and round 0 shares none. */
  private final boolean[][] flags;

  public WantedValues(FrameFormat format) {
    shape = format.shape();
    blocks = format.layout().blocks();
    flags = new boolean[shape.variableLength() ? shape.widths().size() : 0][];
    Map<List<Integer>, boolean[]> shared = new HashMap<>();
    for (int round = 1; round < flags.length; round++) {
      int width = shape.widths().get(round);
      flags[round] =
          shared.computeIfAbsent(List.of(width, round % 2), key -> new boolean[blocks * width]);
    }
  }

  /** The flags of a round after the first, to be set. */
  public boolean[] of(int round) {
    return flags[round];
  }

  private boolean whole(int round) {
    return round == 0 || !shape.variableLength();
  }

  /** Silences the values of a round that are not wanted. */
  public void silence(int round, float[] values) {
    for (int i = 0; !whole(round) && i < values.length; i++) {
      values[i] = flags[round][i] ? values[i] : 0;
    }
  }

  /**
   * Finds the values of the answer to a round that go on the air: the echo of each value that was
   * wanted, or the code's own answer for each block that wanted any.
   */
  public void answered(int round, boolean[] out) {
    if (whole(round)) {
      Arrays.fill(out, true);
    } else if (!shape.ownAnswers()) {
      System.arraycopy(flags[round], 0, out, 0, out.length);
    } else {
      int width = shape.answerWidth(round);
      for (int block = 0; block < blocks; block++) {
        Arrays.fill(out, block * width, (block + 1) * width, wantsAny(round, block));
      }
    }
  }

  private boolean wantsAny(int round, int block) {
    int width = shape.widths().get(round);
    for (int i = block * width; i < (block + 1) * width; i++) {
      if (round == 0 || flags[round][i]) {
        return true;
      }
    }
    return false;
  }

  /** The blocks that want some of this round, and wanted none of the one before. */
  public int resumed(int round) {
    int count = 0;
    for (int block = 0; block < blocks; block++) {
      count += wantsAny(round, block) && !wantsAny(round - 1, block) ? 1 : 0;
    }
    return count;
  }

  /** The words that hold a round's flags, a bit for each. */
  public int words(int round) {
    return (flags[round].length - 1) / Long.SIZE + 1;
  }

  public long word(int round, int index) {
    long word = 0;
    int first = index * Long.SIZE;
    for (int i = first; i < Math.min(flags[round].length, first + Long.SIZE); i++) {
      word |= (flags[round][i] ? 1L : 0L) << (i - first);
    }
    return word;
  }

  public void setWord(int round, int index, long word) {
    int first = index * Long.SIZE;
    for (int i = first; i < Math.min(flags[round].length, first + Long.SIZE); i++) {
      flags[round][i] = (word >>> (i - first) & 1) != 0;
    }
  }

  /** Tells the journal of a round's flags, and returns whether any value is wanted. */
  public boolean tell(Journal journal, long group, int round, boolean atTransmitter) {
    boolean any = false;
    for (int index = 0; index < words(round); index++) {
      long word = word(round, index);
      if (word != 0) {
        journal.wanted(group, round, index, word, atTransmitter);
        any = true;
      }
    }
    return any;
  }
}
