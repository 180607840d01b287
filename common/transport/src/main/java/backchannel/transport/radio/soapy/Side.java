package backchannel.transport.radio.soapy;

import java.util.Locale;

/** A device's two directions. */
enum Side {
  TX(0, "send"),
  RX(1, "receive");

  /** SoapySDR's. */
  final int code;

  final String verb;

  Side(int code, String verb) {
    this.code = code;
    this.verb = verb;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
