package backchannel.emulator.coordinator.count;

import backchannel.experiment.result.Result;
import backchannel.phy.design.AirInterface;
import backchannel.phy.slot.Written;

/** A stream, which is whole once the receiver has written its end and its frames are counted. */
final class PipeDelivery extends AcknowledgedDelivery {
  private final long bytes;
  private Written written = Written.NOTHING;

  /** {@code bytes} is the size of a file that goes as a stream, and otherwise 0. */
  PipeDelivery(AirInterface air, long bytes) {
    super(air, "stream");
    this.bytes = bytes;
  }

  @Override
  public void written(Written soFar) {
    written = soFar;
  }

  @Override
  public boolean whole() {
    return written.whole() && framesJudged() >= written.frames();
  }

  @Override
  String share() {
    return framesJudged() + " frames";
  }

  @Override
  double fraction(double ofStop) {
    return bytes > 0 ? (double) written.bytes() / bytes : ofStop;
  }

  @Override
  Result.Pipe pipe() {
    return new Result.Pipe(written.bytes(), sha256());
  }
}
