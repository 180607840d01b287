package backchannel.transport.radio.soapy;

import backchannel.coding.text.Names;
import java.util.Set;

/**
 * The device that a string names.
 *
 * @param listed what a search calls it; empty if none saw it, as with a Pluto at an IP address
 */
record Found(DeviceArgs given, DeviceArgs listed) {
  private static final Set<String> ADDRESS_KEYS =
      Set.of("driver", "remote", "remote:driver", "serial", "uri", "hostname");

  /** As SoapySDR hands them to the driver. */
  DeviceArgs args() {
    return given.with(listed);
  }

  Habits habits() {
    return Habits.of(args().hardwareDriver());
  }

  boolean seen() {
    return !listed.pairs().isEmpty();
  }

  boolean sameDevice(Found other) {
    return given.equals(other.given) || (seen() && listed.equals(other.listed));
  }

  /** SoapyPlutoSDR opens its first Pluto again, whichever is asked for next. */
  boolean localPluto() {
    return habits() == Habits.PLUTO && !args().remote();
  }

  /** The shortest device string that names it. */
  String address() {
    DeviceArgs address = listed.only(ADDRESS_KEYS::contains);
    boolean unique =
        !(address.get("serial") + address.get("uri") + address.get("hostname")).isEmpty();
    DeviceArgs shown =
        unique
            ? address
            : listed.only(key -> !key.equals("label") && !listed.get(key).contains(","));
    return DeviceText.line(given.with(shown).toString());
  }

  String name() {
    return listed.get("label").isBlank() ? address() : DeviceText.line(listed.get("label"));
  }

  /** Why it could not be opened, to follow "the radio". */
  String whyNot(Drivers drivers, DriverException e) {
    String driver = args().get("driver");
    if (!driver.isEmpty() && !drivers.names().contains(driver)) {
      return "needs SoapySDR's driver "
          + Names.quote(driver)
          + ", which is not installed; "
          + remedy(driver);
    }
    return (seen()
            ? "is busy, or cannot be opened (%s); close any program that uses it, and see `backchannel radios`"
            : "was not found, or is busy (%s); `backchannel radios` lists this machine's")
        .formatted(DeviceText.reason(e));
  }

  private static String remedy(String driver) {
    Habits habits = Habits.of(driver);
    if (habits == Habits.PLUTO) {
      return "Debian 12 has no package of it, so build SoapyPlutoSDR";
    }
    return habits == Habits.OTHER
        ? "`apt-cache search soapysdr-module` lists Debian's, and SOAPY_SDR_PLUGIN_PATH names a folder of others"
        : "on Debian, install " + habits.debianPackage;
  }
}
