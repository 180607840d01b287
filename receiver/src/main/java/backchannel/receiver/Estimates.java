package backchannel.receiver;

/** The inner code's estimates of one group's symbols, on their way to the outer decoder. */
public final class Estimates {
  final float[] values;
  long group;
  int transmission;
  double variance;

  /** Whether the frame passed HARQ's CRC, once it has been decoded. */
  boolean accepted;

  Estimates(int size) {
    values = new float[size];
  }

  public long group() {
    return group;
  }
}
