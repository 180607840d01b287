package backchannel.emulator.coordinator.count;

import backchannel.phy.payload.FrameSink;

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
  private double power;
  private long sent;
  private long sentLate;
  private long feedbackLate;
  private long feedbackLost;
  private long forwardLost;
  private long forwardRelocks;
  private long feedbackRelocks;

  void addSlots(GroupRecord group) {
    sent += group.sent;
    sentLate += group.sentLate;
    power += group.power;
    // A slot that was lost on its way out has no echo, and is counted once, where it was lost.
    feedbackLate += Long.bitCount(group.missed & ~group.feedbackLost & ~group.forwardLost);
    feedbackLost += Long.bitCount(group.feedbackLost & ~group.forwardLost);
    forwardLost += Long.bitCount(group.forwardLost);
    forwardRelocks += group.forwardRelocks;
    feedbackRelocks += group.feedbackRelocks;
  }

  void addFrame(GroupRecord group, int place) {
    int errors = group.bitErrors[place];
    if (errors == GroupRecord.DROPPED) {
      framesDropped++;
      return;
    }
    int wrong = errors == 0 ? 0 : 1;
    frames++;
    frameErrors += wrong;
    if (group.disturbed()) {
      framesDisturbed++;
      disturbedFrameErrors += wrong;
    } else {
      undisturbedSignal += group.signal[place];
      undisturbedDistortion += group.distortion[place];
    }
    if (errors == FrameSink.DAMAGED) {
      framesDamaged++;
    } else {
      bitErrors += errors;
      bitErrorSquares += (double) errors * errors;

      signal += group.signal[place];
      distortion += group.distortion[place];
    }
  }

  long frameErrors() {
    return frameErrors;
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
        power,
        sent,
        sentLate,
        feedbackLate,
        feedbackLost,
        forwardLost,
        forwardRelocks,
        feedbackRelocks);
  }
}
