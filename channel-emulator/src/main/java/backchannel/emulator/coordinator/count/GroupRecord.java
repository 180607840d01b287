package backchannel.emulator.coordinator.count;

/** What the two ends have told of one group so far. Sets of rounds are bit masks. */
final class GroupRecord {
  /** In place of the bit errors of a frame that was not decoded. */
  static final int DROPPED = Integer.MIN_VALUE;

  final long[] loopNanos;
  final int[] bitErrors;
  final double[] signal;
  final double[] distortion;
  final long[] fileBytes;
  final long[] decodedNanos;

  int sent;
  int sentLate;
  int answered;
  int framesTold;
  double power;
  long dueNanos;
  long lastSentNanos;
  long missed;
  long feedbackLost;
  long forwardLost;
  int forwardRelocks;
  int feedbackRelocks;

  GroupRecord(int rounds, int frames) {
    loopNanos = new long[rounds - 1];
    bitErrors = new int[frames];
    signal = new double[frames];
    distortion = new double[frames];
    fileBytes = new long[frames];
    decodedNanos = new long[frames];
  }

  boolean complete() {
    return sent > loopNanos.length
        && answered >= loopNanos.length
        && framesTold >= bitErrors.length;
  }

  boolean disturbed() {
    return (missed | feedbackLost | forwardLost) != 0;
  }

  void clear() {
    sent = 0;
    sentLate = 0;
    answered = 0;
    framesTold = 0;
    power = 0;
    missed = 0;
    feedbackLost = 0;
    forwardLost = 0;
    forwardRelocks = 0;
    feedbackRelocks = 0;
  }
}
