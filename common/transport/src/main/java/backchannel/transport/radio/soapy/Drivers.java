package backchannel.transport.radio.soapy;

import java.util.List;

/** SoapySDR's driver modules. Any method may throw {@link DriverException}. */
interface Drivers {
  /** The names of those that are loaded. */
  List<String> names();

  /** What each device that matches calls itself. */
  List<DeviceArgs> find(DeviceArgs args);

  Device open(DeviceArgs args);
}
