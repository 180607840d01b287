package backchannel.transport.radio.soapy;

import backchannel.coding.text.Names;
import java.util.List;
import java.util.Set;

/**
 * The device that a string names.
 *
 * @param listed what a search calls it; empty if none saw it, as with a Pluto at an IP address
 */
record Found(DeviceArgs given, DeviceArgs listed) {
  private static final Set<String> ROUTE_KEYS = Set.of("driver", "remote", "remote:driver");
  private static final Set<String> UNIQUE_KEYS = Set.of("serial", "uri", "hostname");

  /** All that match; or else the one that the string may still open. */
  static List<Found> search(Drivers drivers, DeviceArgs given) {
    List<Found> matches =
        drivers.find(given).stream().distinct().map(listed -> new Found(given, listed)).toList();
    return matches.isEmpty() ? List.of(new Found(given, DeviceArgs.NONE)) : matches;
  }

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

  /** SoapyPlutoSDR's search ignores a host name, and repeats its first answer to any other. */
  boolean otherPluto() {
    String uri = listed.get("uri");
    return localPluto()
        && !uri.isEmpty()
        && !uri.equals(given.get("uri"))
        && !(given.get("uri") + given.get("hostname")).isEmpty();
  }

  /** The few arguments that name it. */
  DeviceArgs addressArgs() {
    DeviceArgs plain = listed.only(key -> isPlain(key) && isPlain(listed.get(key)));
    boolean unique = plain.pairs().keySet().stream().anyMatch(UNIQUE_KEYS::contains);
    return given.with(
        plain.only(
            key ->
                unique
                    ? UNIQUE_KEYS.contains(key) || ROUTE_KEYS.contains(key)
                    : !key.equals("label")));
  }

  /** A device's own text must not add an argument, or a command where the string is pasted. */
  private static boolean isPlain(String text) {
    return text.matches("[\\w.:/@+%\\[\\] -]*");
  }

  String address() {
    return DeviceText.line(addressArgs().toString());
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
          + Habits.of(driver).remedy();
    }
    return (seen()
            ? "cannot be opened (%s); it may be busy in another program, see `backchannel radios`"
            : "was not found, or is busy (%s); `backchannel radios` lists those here")
        .formatted(DeviceText.reason(e));
  }
}
