package backchannel.transport.radio.soapy;

/** Text from a device, a driver or a server, which may hold anything. */
final class DeviceText {
  private static final int MAX_LENGTH = 300;

  private DeviceText() {}

  /** One short line, with nothing that a terminal would obey. */
  static String line(String text) {
    String line =
        text.strip().replaceAll("\\s+", " ").replaceAll("[\\p{Cc}\\p{Cf}\\p{Z}&&[^ ]]", "?");
    return line.length() > MAX_LENGTH ? line.substring(0, MAX_LENGTH) + "…" : line;
  }

  /** To end a sentence with. */
  static String reason(DriverException e) {
    return line(String.valueOf(e.getMessage())).replaceFirst("[.!: ]+$", "");
  }
}
