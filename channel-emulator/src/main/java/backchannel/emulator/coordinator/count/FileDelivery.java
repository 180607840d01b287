package backchannel.emulator.coordinator.count;

import backchannel.experiment.result.Result;
import backchannel.phy.design.AirInterface;

/** A file, which is whole at the frame that brings the last of its bytes. */
final class FileDelivery extends AcknowledgedDelivery {
  private final long bytes;

  FileDelivery(AirInterface air, long bytes) {
    super(air, "file");
    this.bytes = bytes;
  }

  @Override
  public boolean whole() {
    return framesJudged() > 0 && bytesReceived() == bytes;
  }

  @Override
  boolean endsCount() {
    return whole();
  }

  @Override
  String share() {
    return bytesReceived() + " of " + bytes + " bytes";
  }

  @Override
  double fraction(double ofStop) {
    return (double) bytesReceived() / Math.max(1, bytes);
  }

  @Override
  Result.FileTransfer transfer() {
    return new Result.FileTransfer(bytes, bytesReceived(), sha256());
  }
}
