package backchannel.transport.control;

import static java.lang.Double.doubleToRawLongBits;

import backchannel.experiment.result.Count;
import backchannel.phy.slot.FrameReport;
import backchannel.phy.slot.Journal;
import backchannel.phy.slot.Pause;
import backchannel.phy.slot.Reception;
import backchannel.phy.slot.Survey;
import backchannel.phy.slot.TrafficJournal;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;

/**
 * Holds an end's journal until the control thread sends it. Entries are binary, not JSON, so that
 * nothing is allocated for a slot.
 */
public final class JournalBuffer implements Journal, TrafficJournal {
  private static final int WORDS = 10;
  public static final int ENTRY_BYTES = WORDS * Long.BYTES;

  private static final int SENT = 1;
  private static final int FEEDBACK = 2;
  private static final int FORWARD_LOST = 3;
  private static final int DECODED = 4;
  private static final int RECEIVED = 5;
  private static final int COUNTED = 6;
  private static final int ENDED = 7;
  private static final int UNHEARD = 8;
  private static final int TAP = 9;
  private static final int PACED = 10;
  private static final int LATE = 11;
  private static final int OBSERVED = 12;
  private static final int SURVEYED = 13;
  private static final int HEARD = 14;
  private static final int PAUSED = 15;
  private static final int WANTED = 16;

  // Those of datagrams come after all others.
  private static final int OFFERED = 32;
  private static final int PACKED = 33;
  private static final int ASSEMBLED = 34;
  private static final int RELEASED = 35;

  private static final Count[] COUNTS = Count.values();

  private long[] filling = new long[1024 * WORDS];
  private int filled;
  private int cursor;

  // The sender swaps the two arrays, so that the real-time threads never wait for its copying.
  private long[] draining = new long[1024 * WORDS];
  private int drainFrom;
  private int drainTo;

  @Override
  public synchronized void sent(
      long slot, long group, int step, double power, long dueNanos, long sentNanos) {

    begin(SENT, slot, step).put(group).put(power).put(dueNanos).put(sentNanos);
  }

  @Override
  public synchronized void unheard(long group, int step) {
    begin(UNHEARD, group, step);
  }

  @Override
  public synchronized void feedback(long slot, long group, long loopNanos, double noiseVariance) {
    begin(FEEDBACK, slot, 0).put(group).put(loopNanos).put(noiseVariance);
  }

  @Override
  public synchronized void late(long group) {
    begin(LATE, group, 0);
  }

  @Override
  public synchronized void ended(long group, int steps, int answers) {
    begin(ENDED, group, steps).put((long) answers);
  }

  @Override
  public synchronized void received(long slot, long group, double echoPower, double noiseVariance) {
    begin(RECEIVED, slot, 0).put(group).put(echoPower).put(noiseVariance);
  }

  @Override
  public synchronized void heard(long group, double power) {
    begin(HEARD, group, 0).put(power);
  }

  @Override
  public synchronized void wanted(
      long group, int round, int index, long word, boolean atTransmitter) {
    begin(WANTED, group, round).put((long) index).put(word).put(atTransmitter ? 1L : 0L);
  }

  @Override
  public synchronized void forwardLost(long slot) {
    begin(FORWARD_LOST, slot, 0);
  }

  @Override
  @SuppressWarnings("EnumOrdinal") // Both sides are of one build.
  public synchronized void count(long group, Count count, long amount) {
    begin(COUNTED, group, count.ordinal()).put(amount);
  }

  @Override
  public synchronized void tap(boolean forward, int tap, double re, double im, double loss) {
    begin(TAP, forward ? 1 : 0, tap).put(re).put(im).put(loss);
  }

  @Override
  public synchronized void observed(boolean forward, Reception reception) {
    begin(OBSERVED, forward ? 1 : 0, reception.locked() ? 1 : 0)
        .put(reception.cyclesPerSample())
        .put(reception.inverted() ? 1L : 0L)
        .put(reception.symbols())
        .put(reception.heardEnergy())
        .put(reception.sentEnergy());
  }

  @Override
  public synchronized void surveyed(boolean forward, Survey survey) {
    begin(SURVEYED, forward ? 1 : 0, 0)
        .put(survey.power(), survey.noisePower())
        .put(survey.dcPower(), survey.extreme())
        .put(survey.extremeShare(), survey.tone().power())
        .put(survey.tone().centre(), survey.tone().width())
        .put(survey.band().power(), survey.band().centre())
        .put(survey.band().width(), survey.preambleMatch());
  }

  @Override
  public synchronized void paced(double ppm, double uncertaintyPpm) {
    begin(PACED, 0, 0).put(ppm).put(uncertaintyPpm);
  }

  @Override
  public synchronized void paused(long group, Pause pause) {
    begin(PAUSED, group, 0)
        .put(pause.slot)
        .put(pause.dueNanos)
        .put(pause.nanos)
        .put(pause.answeredSlot)
        .put(pause.waitedNanos);
  }

  @Override
  public synchronized void decoded(long frame, FrameReport report) {
    begin(DECODED, frame, report.bitErrors)
        .put(report.signal)
        .put(report.distortion)
        .put(report.statedDistortion)
        .put(report.correlation)
        .put((long) report.blocks << Integer.SIZE | report.blockErrors)
        .put(report.bytesDelivered)
        .put(report.decodedNanos)
        .put((long) report.iterations << Integer.SIZE | (report.rejected ? 1 : 0));
  }

  @Override
  public TrafficJournal traffic() {
    return this;
  }

  @Override
  public synchronized void offered(Intake soFar) {
    begin(OFFERED, soFar.datagrams, soFar.lastBytes)
        .put(soFar.bytes)
        .put(soFar.dropped)
        .put(soFar.droppedEarly)
        .put(soFar.unread)
        .put(soFar.firstNanos)
        .put(soFar.lastNanos);
  }

  @Override
  public synchronized void packed(long frame, int place, int bytes, long arrivedNanos) {
    begin(PACKED, frame, place).put((long) bytes).put(arrivedNanos);
  }

  @Override
  public synchronized void assembled(long frame, int place, boolean sent, long nanos) {
    begin(ASSEMBLED, frame, place).put(sent ? 1L : 0L).put(nanos);
  }

  @Override
  public synchronized void released(long frame) {
    begin(RELEASED, frame, 0);
  }

  private JournalBuffer begin(int kind, long index, int count) {
    if (filled == filling.length) {
      filling = Arrays.copyOf(filling, 2 * filled);
    }
    cursor = filled;
    filled += WORDS;
    return put(((long) count << Integer.SIZE) | kind).put(index);
  }

  private JournalBuffer put(long word) {
    filling[cursor++] = word;
    return this;
  }

  private JournalBuffer put(double value) {
    return put(doubleToRawLongBits(value));
  }

  /** Two floats in a word. */
  private JournalBuffer put(double first, double second) {
    return put(
        (long) Float.floatToRawIntBits((float) first) << Integer.SIZE
            | Integer.toUnsignedLong(Float.floatToRawIntBits((float) second)));
  }

  /** The bytes that {@link #drain} can give now. For the one sending thread. */
  public int pendingBytes() {
    if (drainFrom == drainTo) {
      swap();
    }
    return (drainTo - drainFrom) * Long.BYTES;
  }

  private synchronized void swap() {
    long[] empty = draining;
    draining = filling;
    drainFrom = 0;
    drainTo = filled;
    filling = empty;
    filled = 0;
  }

  /** Moves out that many bytes: whole entries, and no more than are pending. */
  public void drain(ByteBuf out, int bytes) {
    int words = bytes / Long.BYTES;
    int at = out.ensureWritable(bytes).writerIndex();
    out.nioBuffer(at, bytes).asLongBuffer().put(draining, drainFrom, words);
    out.writerIndex(at + bytes);
    drainFrom += words;
  }

  /** Tells {@code journal} the entries that {@link #drain} wrote. */
  public static void replay(ByteBuf in, Journal journal) {
    FrameReport report = new FrameReport();
    Pause pause = new Pause();
    while (in.isReadable(ENTRY_BYTES)) {
      int end = in.readerIndex() + ENTRY_BYTES;
      int count = in.readInt();
      int kind = in.readInt();
      long index = in.readLong();
      switch (kind) {
        case SENT ->
            journal.sent(
                index, in.readLong(), count, in.readDouble(), in.readLong(), in.readLong());

        case UNHEARD -> journal.unheard(index, count);
        case FEEDBACK -> journal.feedback(index, in.readLong(), in.readLong(), in.readDouble());
        case LATE -> journal.late(index);
        case ENDED -> journal.ended(index, count, (int) in.readLong());
        case RECEIVED -> journal.received(index, in.readLong(), in.readDouble(), in.readDouble());
        case HEARD -> journal.heard(index, in.readDouble());
        case WANTED ->
            journal.wanted(index, count, (int) in.readLong(), in.readLong(), in.readLong() != 0);
        case FORWARD_LOST -> journal.forwardLost(index);
        case COUNTED -> journal.count(index, COUNTS[count], in.readLong());
        case TAP ->
            journal.tap(index != 0, count, in.readDouble(), in.readDouble(), in.readDouble());
        case OBSERVED -> journal.observed(index != 0, readReception(in, count != 0));
        case SURVEYED -> journal.surveyed(index != 0, readSurvey(in));
        case PACED -> journal.paced(in.readDouble(), in.readDouble());
        case PAUSED -> journal.paused(index, read(in, pause));
        case DECODED -> journal.decoded(index, read(in, count, report));
        default -> replay(in, kind, index, count, journal.traffic());
      }
      in.readerIndex(end);
    }
  }

  /** The same for the entries about datagrams alone. */
  public static void replayTraffic(ByteBuf in, TrafficJournal journal) {
    while (in.isReadable(ENTRY_BYTES)) {
      int end = in.readerIndex() + ENTRY_BYTES;
      int count = in.readInt();
      int kind = in.readInt();
      if (kind >= OFFERED) {
        replay(in, kind, in.readLong(), count, journal);
      }
      in.readerIndex(end);
    }
  }

  private static void replay(ByteBuf in, int kind, long index, int count, TrafficJournal journal) {
    switch (kind) {
      case OFFERED -> journal.offered(readIntake(in, index, count));
      case PACKED -> journal.packed(index, count, (int) in.readLong(), in.readLong());
      case ASSEMBLED -> journal.assembled(index, count, in.readLong() != 0, in.readLong());
      case RELEASED -> journal.released(index);
      default -> throw new IllegalArgumentException("a journal entry of unknown kind " + kind);
    }
  }

  private static Intake readIntake(ByteBuf in, long datagrams, int lastBytes) {
    Intake intake = new Intake();
    intake.datagrams = datagrams;
    intake.lastBytes = lastBytes;
    intake.bytes = in.readLong();
    intake.dropped = in.readLong();
    intake.droppedEarly = in.readLong();
    intake.unread = in.readLong();
    intake.firstNanos = in.readLong();
    intake.lastNanos = in.readLong();
    return intake;
  }

  private static Reception readReception(ByteBuf in, boolean locked) {
    return new Reception(
        locked,
        in.readDouble(),
        in.readLong() != 0,
        in.readLong(),
        in.readDouble(),
        in.readDouble());
  }

  private static Survey readSurvey(ByteBuf in) {
    return new Survey(
        in.readFloat(),
        in.readFloat(),
        in.readFloat(),
        in.readFloat(),
        in.readFloat(),
        new Survey.Signal(in.readFloat(), in.readFloat(), in.readFloat()),
        new Survey.Signal(in.readFloat(), in.readFloat(), in.readFloat()),
        in.readFloat());
  }

  private static Pause read(ByteBuf in, Pause pause) {
    pause.slot = in.readLong();
    pause.dueNanos = in.readLong();
    pause.nanos = in.readLong();
    pause.answeredSlot = in.readLong();
    pause.waitedNanos = in.readLong();
    return pause;
  }

  private static FrameReport read(ByteBuf in, int bitErrors, FrameReport report) {
    report.bitErrors = bitErrors;
    report.signal = in.readDouble();
    report.distortion = in.readDouble();
    report.statedDistortion = in.readDouble();
    report.correlation = in.readDouble();
    report.blocks = in.readInt();
    report.blockErrors = in.readInt();
    report.bytesDelivered = in.readLong();
    report.decodedNanos = in.readLong();
    report.iterations = in.readInt();
    report.rejected = in.readInt() != 0;
    return report;
  }
}
