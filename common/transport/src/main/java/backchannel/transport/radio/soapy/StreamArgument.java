package backchannel.transport.radio.soapy;

/** What a driver says of a key that {@code stream_args} may hold. */
public record StreamArgument(String key, String byDefault, String description) {
  StreamArgument printable() {
    return new StreamArgument(
        DeviceText.line(key), DeviceText.line(byDefault), DeviceText.line(description));
  }
}
