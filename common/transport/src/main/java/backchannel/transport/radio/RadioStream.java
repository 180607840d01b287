package backchannel.transport.radio;

/**
 * One side of a device. It can be activated many times, and is used by one thread at a time. Any
 * method throws {@link RunFailedException} once the device has failed.
 */
public interface RadioStream {
  /** In place of a time, where the device has no timestamps. Times count its samples. */
  long NO_TIME = Long.MIN_VALUE;

  /** The device's own name for itself, as in "B210 31F0". */
  String hardware();

  /** As it was read back. */
  double gainDb();

  /** The samples that the device hands over or takes at a time. */
  int bufferSamples();

  void activate();

  void deactivate();
}
