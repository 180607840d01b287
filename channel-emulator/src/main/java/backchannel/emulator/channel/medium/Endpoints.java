package backchannel.emulator.channel.medium;

import backchannel.coding.BadInputException;
import backchannel.experiment.Direction;
import org.zeromq.SocketType;
import org.zeromq.ZContext;
import org.zeromq.ZMQ;
import org.zeromq.ZMQException;

/**
 * One direction's two ZeroMQ sockets: PUSH bound at {@code send}, PULL joined to {@code receive}.
 */
final class Endpoints implements AutoCloseable {
  private static final int RECONNECT_MILLIS = 20;
  private static final int SEND_BUFFER_BYTES = 32 << 20;
  private static final int RECEIVE_BUFFER_MESSAGES = 256;

  private final ZContext context = new ZContext();
  final ZMQ.Socket push = context.createSocket(SocketType.PUSH);
  final ZMQ.Socket pull = context.createSocket(SocketType.PULL);

  /** {@code name} is the direction's key. */
  Endpoints(String name, Direction.Zmq zmq, int messageBytes) {
    push.setSndHWM(Math.max(256, SEND_BUFFER_BYTES / messageBytes));
    pull.setRcvHWM(RECEIVE_BUFFER_MESSAGES);
    pull.setReconnectIVL(RECONNECT_MILLIS);
    push.setIPv6(zmq.send().contains("["));
    pull.setIPv6(zmq.receive().contains("["));
    attempt("bind " + name + ".send at " + zmq.send(), () -> push.bind(zmq.send()));
    attempt("connect " + name + ".receive to " + zmq.receive(), () -> pull.connect(zmq.receive()));
  }

  private void attempt(String what, Runnable action) {
    try {
      action.run();
    } catch (ZMQException | IllegalArgumentException e) {
      context.close();
      boolean taken =
          e instanceof ZMQException zmq && zmq.getErrorCode() == ZMQ.Error.EADDRINUSE.getCode();
      String reason =
          taken
              ? "the port is in use, or the address is not this machine's (a flowgraph's PULL Source must connect to it, and not bind)"
              : "the host is not known";
      throw new BadInputException("Cannot " + what + ": " + reason + ".", e);
    }
  }

  @Override
  public void close() {
    context.close();
  }
}
