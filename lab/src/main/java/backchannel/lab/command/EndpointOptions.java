package backchannel.lab.command;

import backchannel.coding.BadInputException;
import backchannel.experiment.Payload;
import backchannel.receiver.PayloadSink;
import backchannel.transmitter.PayloadSource;
import backchannel.transport.end.Endpoint;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;

/** What the options {@code --send} and {@code --receive} are, in every command that has them. */
final class EndpointOptions {
  static final String SEND =
      "Carry a file, standard input (-), or the datagrams that arrive at udp://HOST:PORT, instead of test bits.";
  static final String RECEIVE =
      "Where that goes: a file, written once it is whole; standard output (-); or udp://HOST:PORT.";

  private EndpointOptions() {}

  static final class Send implements ITypeConverter<Endpoint> {
    @Override
    public Endpoint convert(String text) {
      return Endpoint.parse("--send", text);
    }
  }

  static final class Receive implements ITypeConverter<Endpoint> {
    @Override
    public Endpoint convert(String text) {
      return Endpoint.parse("--receive", text);
    }
  }

  /** What a run with both options carries. */
  static Payload.Kind payload(@Nullable Endpoint send, @Nullable Endpoint receive) {
    if (send == null && receive == null) {
      return Payload.Kind.TEST_BITS;
    } else if (send == null) {
      throw new BadInputException("--receive needs --send, which names what to carry.");
    } else if (receive == null) {
      throw new BadInputException("--send needs --receive, which names where it goes.");
    }
    refuse(send.kind().mismatch(receive.kind()));
    return send.kind().into(receive.kind());
  }

  /** Finds what is wrong with two addresses that are both for this machine. */
  static void checkHere(Endpoint.Udp send, Endpoint.Udp receive) throws IOException {
    refuse(receive.loopInto(send, EndpointOptions::isOwn));
    PayloadSink.open(receive).close();
    PayloadSource.open(send).close();
  }

  private static boolean isOwn(InetAddress address) {
    try {
      return NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException e) {
      return false;
    }
  }

  private static void refuse(Optional<String> fault) {
    if (fault.isPresent()) {
      throw new BadInputException(fault.get());
    }
  }
}
