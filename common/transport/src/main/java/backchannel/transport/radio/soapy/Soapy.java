package backchannel.transport.radio.soapy;

import backchannel.coding.BadInputException;
import backchannel.transport.radio.Radios;
import org.jspecify.annotations.Nullable;

/** Radios through SoapySDR. Its library, and JNA, are loaded by the first call. */
public final class Soapy {
  private static @Nullable DevicePool pool;

  private Soapy() {}

  /**
   * Opens and sets the sides that are not null. It sends nothing.
   *
   * @throws BadInputException if a library, driver or device is missing, or a setting is refused
   */
  public static Radios open(Radios.@Nullable Setting send, Radios.@Nullable Setting receive) {
    return pool().open(send, receive);
  }

  /** Describes the devices that match a string, or all if it is empty. It sends nothing. */
  public static Survey survey(String device) {
    return pool().survey(device);
  }

  private static synchronized DevicePool pool() {
    if (pool == null) {
      pool = new DevicePool(NativeDrivers.load());
    }
    return pool;
  }
}
