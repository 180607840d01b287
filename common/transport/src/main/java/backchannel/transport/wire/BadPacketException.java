package backchannel.transport.wire;

/** Bytes that are not a packet of this stream. */
final class BadPacketException extends RuntimeException {
  private static final long serialVersionUID = 1;

  BadPacketException(String what) {
    super(what, null, false, false);
  }
}
