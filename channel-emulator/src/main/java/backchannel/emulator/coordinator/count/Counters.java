package backchannel.emulator.coordinator.count;

import backchannel.experiment.result.Count;
import backchannel.phy.payload.FrameSink;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.FrameReport;
import java.util.Arrays;

/** A tally that is still growing: it takes each group's slots, and then its frames. */
final class Counters {
  private final Sums sums = new Sums();
  private final int maxTransmissions;
  private final FadeCounter fades;
  private final Spans spans = new Spans();

  Counters(Schedule schedule, long framesPerFade) {
    maxTransmissions = schedule.transmissions();
    fades = new FadeCounter(framesPerFade);
  }

  void addSlots(GroupRecord group) {
    sums.addAll(group.sums);
  }

  /** Takes over the idle slots of a group that may never begin. */
  void takeIdle(GroupRecord group) {
    take(group, Count.IDLE);
    take(group, Count.STARVED);
  }

  private void take(GroupRecord group, Count count) {
    sums.add(count, group.sums.get(count));
    group.sums.clear(count);
  }

  void addFrame(GroupRecord group, int place) {
    if (group.apart()) {
      sums.add(group.dropped() ? Count.FRAMES_DROPPED : Count.FRAMES_LATE, 1);
      return;
    }
    FrameReport frame = group.frames[place];
    int errors = frame.bitErrors;
    sums.add(Count.FRAMES, 1);
    sums.addIf(Count.FRAME_ERRORS, frame.wrong());
    sums.addIf(Count.ERROR_PAIRS, frame.wrong() && place > 0 && group.frames[place - 1].wrong());
    sums.add(Count.BLOCKS, frame.blocks);
    sums.add(Count.BLOCK_ERRORS, frame.blockErrors);
    fades.addFrame(frame);
    spans.addFrame(frame, group.frames.length, sums);
    if (frame.iterations >= 0) {
      sums.addTerm(Count.ITERATIONS, Count.FRAMES_ITERATED, frame.iterations);
    }
    if (group.disturbed()) {
      sums.add(Count.FRAMES_DISTURBED, 1);
      sums.addIf(Count.DISTURBED_FRAME_ERRORS, frame.wrong());
    } else {
      sums.add(Count.UNDISTURBED_SIGNAL, frame.signal);
      sums.add(Count.UNDISTURBED_DISTORTION, frame.distortion);
      sums.add(Count.CHECKED_SIGNAL, frame.signal);
      sums.add(Count.CHECKED_DISTORTION, frame.distortion);
      sums.add(Count.STATED_DISTORTION, frame.statedDistortion);
      sums.add(Count.CORRELATION, frame.correlation);
    }
    sums.addIf(Count.FRAMES_DAMAGED, errors == FrameSink.DAMAGED || group.damaged);
    if (errors != FrameSink.DAMAGED) {
      sums.add(Count.BIT_ERRORS, errors);
      sums.add(Count.BIT_ERROR_SQUARES, (double) errors * errors);
      sums.add(Count.SIGNAL, frame.signal);
      sums.add(Count.DISTORTION, frame.distortion);
      if (Double.isFinite(group.fadingLoss)) {
        sums.add(Count.METERED_SIGNAL, frame.signal);
        sums.add(Count.FADED_SIGNAL, frame.signal * group.fadingLoss);
      }
    }
    if (maxTransmissions > 1) {
      sums.addAt(Count.FRAMES_BY_TRANSMISSIONS, group.transmissions() - 1, 1);
      sums.addIf(Count.UNDETECTED_ERRORS, !frame.rejected && frame.bitErrors != 0);
      if (place == 0) {
        addAcks(group.rejected(), group.transmissions(), group.reports / group.frames.length);
      }
    }
  }

  /**
   * Compares the ACKs and NACKs that the receiver gave with what the transmitter then did. Those of
   * the last transmission allowed change nothing, and are left out.
   */
  private void addAcks(boolean failed, int sent, int decoded) {
    // The receiver decodes no more once a group has passed.
    int rejected = failed ? sent : Math.min(sent, decoded) - 1;
    int heeded = Math.min(sent, maxTransmissions - 1);

    sums.add(Count.NACKS, Math.min(rejected, heeded));
    sums.add(Count.ACKS, Math.max(0, heeded - rejected));
    sums.addIf(Count.NACKS_MISREAD, failed && sent < maxTransmissions);
    sums.add(Count.ACKS_MISREAD, Math.max(0, sent - 1 - rejected));
  }

  /** What {@code stop.frame_errors} counts: frame errors, or the ended fades that had any. */
  long errorsTowardsStop() {
    return fades.fadesEnd() ? fades.endedWithErrors() : (long) sums.get(Count.FRAME_ERRORS);
  }

  /** The same for {@code stop.block_errors}. */
  long blockErrorsTowardsStop() {
    return fades.fadesEnd() ? fades.endedWithBlockErrors() : (long) sums.get(Count.BLOCK_ERRORS);
  }

  Tally tally() {
    Sums copy = new Sums().addAll(sums);
    copy.add(Count.POWER, Arrays.stream(sums.series(Count.ROUND_POWER)).sum());
    spans.addOpen(copy);
    return new Tally(copy, fades.frameErrors(), fades.bitErrors(), fades.blockErrors());
  }
}
