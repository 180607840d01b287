package backchannel.emulator.coordinator.count;

import backchannel.phy.payload.FrameSink;
import backchannel.phy.schedule.Schedule;
import backchannel.phy.slot.FrameReport;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A tally that is still growing. */
final class Counters {
  private long frames;
  private long frameErrors;
  private long bitErrors;
  private double bitErrorSquares;
  private long framesDisturbed;
  private long disturbedFrameErrors;
  private long framesDropped;
  private long framesDamaged;
  private double signal;
  private double distortion;
  private double undisturbedSignal;
  private double undisturbedDistortion;
  private final double[] roundPowers;
  private final long[] roundSlots;
  private long blocks;
  private long blockErrors;
  private long errorPairs;
  private long sent;
  private long sentLate;
  private long feedbackLate;
  private long feedbackLost;
  private long forwardLost;
  private long forwardRelocks;
  private long feedbackRelocks;
  private long received;
  private long echoesSent;
  private long echoesHeard;
  private double echoPower;
  private double forwardSnr;
  private double feedbackSnr;
  private double statedDistortion;
  private double correlation;
  private long iterations;
  private long framesIterated;
  private long resent;
  private long idle;
  private final HarqCounter harq;
  private final FadeCounter fades;

  Counters(Schedule schedule, long framesPerFade) {
    roundPowers = new double[schedule.rounds()];
    roundSlots = new long[schedule.rounds()];
    harq = new HarqCounter(schedule.transmissions());
    fades = new FadeCounter(framesPerFade);
  }

  void addSlots(GroupRecord group) {

    idle += group.idleSlots;
    sentLate += group.sentLate;
    for (int round = 0; round < roundPowers.length; round++) {
      roundPowers[round] += group.powers[round];
    }
    for (int i = 0; i < group.slots.size(); i++) {
      if (group.stage(i).poll()) {
        idle++;
      } else {
        sent++;
        roundSlots[group.stage(i).round()]++;
        resent += group.befell(i, GroupRecord.REPEAT) ? 1 : 0;
      }
      // A slot that was lost on its way out has no echo, and is counted once, where it was lost.
      if (group.befell(i, GroupRecord.FORWARD_LOST)) {
        forwardLost++;
      } else if (group.befell(i, GroupRecord.FEEDBACK_LOST)) {
        feedbackLost += group.befell(i, GroupRecord.ECHO_CUT) ? 0 : 1;
      } else if (group.befell(i, GroupRecord.UNHEARD)) {
        feedbackLate++;
      }
    }
    forwardRelocks += group.forwardRelocks;
    feedbackRelocks += group.feedbackRelocks;
    received += group.received;
    echoesSent += group.echoes;
    echoesHeard += group.loopNanos.size();
    echoPower += group.echoPower;
    forwardSnr += group.forwardSnr;
    feedbackSnr += group.feedbackSnr;
  }

  void addFrame(GroupRecord group, int place) {
    FrameReport frame = group.frames[place];
    int errors = frame.bitErrors;
    if (errors == FrameReport.DROPPED) {
      framesDropped++;
      return;
    }
    int wrong = frame.wrong() ? 1 : 0;
    harq.add(group);
    frames++;
    frameErrors += wrong;
    errorPairs += place > 0 && group.frames[place - 1].wrong() ? wrong : 0;
    blocks += frame.blocks;
    blockErrors += frame.blockErrors;
    fades.addFrame(frame.wrong(), Math.max(0, errors));
    if (frame.iterations >= 0) {
      iterations += frame.iterations;
      framesIterated++;
    }
    if (group.disturbed()) {
      framesDisturbed++;
      disturbedFrameErrors += wrong;
    } else {
      undisturbedSignal += frame.signal;
      undisturbedDistortion += frame.distortion;
      statedDistortion += frame.statedDistortion;
      correlation += frame.correlation;
    }
    framesDamaged += errors == FrameSink.DAMAGED || group.damaged ? 1 : 0;
    if (errors != FrameSink.DAMAGED) {
      bitErrors += errors;
      bitErrorSquares += (double) errors * errors;

      signal += frame.signal;
      distortion += frame.distortion;
    }
  }

  /** What {@code stop.frame_errors} counts: frame errors, or the ended fades that had any. */
  long errorsTowardsStop() {
    return fades.fadesEnd() ? fades.endedWithErrors() : frameErrors;
  }

  Tally tally() {
    return new Tally(
        frames,
        frameErrors,
        bitErrors,
        bitErrorSquares,
        framesDisturbed,
        disturbedFrameErrors,
        framesDropped,
        framesDamaged,
        new Energy(signal, distortion),
        new Energy(undisturbedSignal, undisturbedDistortion),
        Arrays.stream(roundPowers).sum(),
        sent,
        sentLate,
        feedbackLate,
        feedbackLost,
        forwardLost,
        forwardRelocks,
        feedbackRelocks,
        Mean.of(echoPower, echoesSent),
        Mean.of(forwardSnr, received),
        Mean.of(feedbackSnr, echoesHeard),
        new Mean((double) iterations, framesIterated),
        new Calibration(undisturbedSignal, undisturbedDistortion, statedDistortion, correlation),
        fades.frameErrors(),
        fades.bitErrors(),
        resent,
        idle,
        harq.counts(),
        new InnerCounts(
            IntStream.range(0, roundPowers.length)
                .mapToObj(round -> Mean.of(roundPowers[round], roundSlots[round]))
                .toList(),
            blocks,
            blockErrors,
            errorPairs));
  }
}
