package backchannel.emulator.coordinator;

import backchannel.transport.control.Message;
import backchannel.transport.wire.Connection;

/** What the sockets tell the coordinator's thread. */
sealed interface ControlEvent {
  record Joined(Peer peer) implements ControlEvent {}

  /** An end is gone. The sentence says how. */
  record Left(Peer peer, String sentence) implements ControlEvent {}

  /** A would-be end was turned away. */
  record Refused(String sentence) implements ControlEvent {}

  record Said(Peer peer, Message message) implements ControlEvent {}

  @SuppressWarnings("ArrayRecordComponent") // It is handed over, and never compared.
  record Journal(byte[] entries) implements ControlEvent {}

  record Connected(Peer peer, Connection connection) implements ControlEvent {}
}
