package backchannel.emulator.session;

import backchannel.link.control.Message;
import backchannel.link.wire.Connection;

/** What the sockets tell the conducting thread. */
sealed interface News {
  record Joined(Peer peer) implements News {}

  /** An end is gone. The sentence says how. */
  record Left(Peer peer, String sentence) implements News {}

  /** A would-be end was turned away. */
  record Refused(String sentence) implements News {}

  record Said(Peer peer, Message message) implements News {}

  @SuppressWarnings("ArrayRecordComponent") // It is handed over, and never compared.
  record Journal(byte[] entries) implements News {}

  record Connected(Peer peer, Connection connection) implements News {}
}
