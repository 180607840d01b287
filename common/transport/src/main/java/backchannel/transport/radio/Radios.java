package backchannel.transport.radio;

import backchannel.experiment.Direction;
import backchannel.experiment.LinkDirection;
import org.jspecify.annotations.Nullable;

/** The devices of one end, opened and set: one that sends, one that receives, or both. */
public interface Radios extends AutoCloseable {
  /** Null if the end sends through the emulator. */
  @Nullable RadioOutput output();

  /** Null if the end receives through the emulator. */
  @Nullable RadioInput input();

  @Override
  void close();

  /** What one side of a device is set to. {@code inTurns} says that the link is half duplex. */
  record Setting(
      LinkDirection direction,
      Direction.Device device,
      double carrierHz,
      double sampleRate,
      boolean inTurns) {}
}
