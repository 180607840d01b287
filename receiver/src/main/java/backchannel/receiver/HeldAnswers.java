package backchannel.receiver;

import backchannel.phy.header.HeaderWriter;
import backchannel.phy.schedule.SlotHeader;
import backchannel.phy.waveform.Attenuator;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Sends the receiver's answers in slot order. A stop signal waits here for the decoder, and the
 * answers of later slots wait behind it, so that the receiver can go on meanwhile. What is sent
 * does not depend on how long that takes.
 */
final class HeldAnswers implements Attenuator {
  /**
   * Beyond so many values the receiver waits for the decoder, and so holds the transmitter back.
   */
  private static final int MAX_VALUES = 1 << 21;

  /** Makes a group's stop signal, and waits for its decoding if need be. */
  interface Signaller {
    void fill(OpenGroup group, int step, float[] symbols);
  }

  private final class Held {
    final float[] symbols = link.newSlot();
    final SlotHeader header = new SlotHeader();
    long slot;
    boolean skipped;
    double laterLevel;

    /** The group whose stop signal it is. */
    @Nullable OpenGroup group;
  }

  private final HeaderWriter link;
  private final Signaller signaller;
  private final Deque<Held> held = new ArrayDeque<>();
  private final Deque<Held> spare = new ArrayDeque<>();
  private double level = 1;
  private double laterLevel = 1;

  HeldAnswers(HeaderWriter link, Signaller signaller) {
    this.link = link;
    this.signaller = signaller;
  }

  /** Sends an answer. The array may be overwritten. */
  void send(long slot, SlotHeader header, float[] symbols) {
    if (held.isEmpty()) {
      level = laterLevel;
      attenuate(laterLevel);
      link.send(slot, header, symbols);
    } else {
      Held answer = hold(slot);
      answer.header.set(header.group(), header.step());
      System.arraycopy(symbols, 0, answer.symbols, 0, answer.symbols.length);
    }
  }

  /** Lets a slot's time pass with no answer in it. */
  void skip(long slot) {
    if (held.isEmpty()) {
      level = laterLevel;
      attenuate(laterLevel);
      link.skip(slot);
    } else {
      hold(slot).skipped = true;
    }
  }

  /** Sends a group's stop signal, once the group is decoded. The array may be overwritten. */
  void signal(long slot, SlotHeader header, OpenGroup group, float[] symbols) {
    // OpenGroups keeps a group as it is only while it awaits its verdict.
    if (!group.awaitsVerdict()) {
      signaller.fill(group, header.step(), symbols);
      send(slot, header, symbols);
      return;
    }
    Held answer = hold(slot);
    answer.header.set(header.group(), header.step());
    answer.group = group;
    release();
  }

  private Held hold(long slot) {
    if (!held.isEmpty() && (long) held.size() * held.element().symbols.length > MAX_VALUES) {
      sendOldest();
    }
    Held answer = spare.isEmpty() ? new Held() : spare.pop();
    answer.slot = slot;
    answer.skipped = false;
    answer.laterLevel = laterLevel;
    answer.group = null;
    level = laterLevel;
    held.add(answer);
    return answer;
  }

  /** Sends those that need wait no longer. */
  void release() {
    for (Held oldest = held.peek();
        oldest != null && (oldest.group == null || !oldest.group.atDecoder());
        oldest = held.peek()) {
      sendOldest();
    }
  }

  /** Sends the answers up to a group's stop signal, however long that takes. */
  void releaseThrough(OpenGroup group) {
    while (group.awaitsVerdict() && !held.isEmpty()) {
      sendOldest();
    }
  }

  private void sendOldest() {
    Held answer = held.remove();
    if (answer.group != null) {
      signaller.fill(answer.group, answer.header.step(), answer.symbols);
    }
    attenuate(answer.laterLevel);
    if (answer.skipped) {
      link.skip(answer.slot);
    } else {
      link.send(answer.slot, answer.header, answer.symbols);
    }
    spare.push(answer);
  }

  private void attenuate(double later) {
    Attenuator attenuator = link.attenuator();
    if (attenuator != null) {
      attenuator.setLaterLevel(later);
    }
  }

  /** An answer keeps the level that it was made for, however long it waits. */
  @Override
  public double level() {
    return level;
  }

  @Override
  public void setLaterLevel(double power) {
    laterLevel = power;
  }
}
