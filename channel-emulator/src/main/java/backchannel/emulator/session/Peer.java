package backchannel.emulator.session;

import backchannel.link.Failures;
import backchannel.link.Role;
import backchannel.link.control.ControlChannel;
import backchannel.link.control.Handshake;
import backchannel.link.control.Message;

/** An end that has proved the token. */
record Peer(ControlChannel control, Handshake handshake, Message.Proof introduction) {
  Role role() {
    return handshake.end();
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // A failed write closes the channel, which is reported.
  void send(Message message) {
    control.send(message);
  }

  /** "The receiver on HOST", to begin a sentence. */
  String subject() {
    return "The " + role().label() + " on " + Failures.printable(introduction.process().host());
  }
}
