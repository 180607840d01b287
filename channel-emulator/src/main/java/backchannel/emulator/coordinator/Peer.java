package backchannel.emulator.coordinator;

import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Role;
import backchannel.transport.control.ControlChannel;
import backchannel.transport.control.Handshake;
import backchannel.transport.control.Message;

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
