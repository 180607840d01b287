package backchannel.transport.end;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.experiment.Payload;
import backchannel.experiment.failure.Failures;
import backchannel.transport.control.Address;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What {@code --send} or {@code --receive} names. Its {@code toString} parses to the same. */
public sealed interface Endpoint {
  Payload.Kind kind();

  /**
   * Reads the value of that option, and looks nothing up: it may be meant for another host.
   *
   * @throws BadInputException if it is no file's name, {@code -} or {@code udp://HOST:PORT}
   */
  static Endpoint parse(String option, String text) {
    if (text.equals("-")) {
      return new Pipe();
    }
    String forms = option + " takes a file, - for a pipe, or udp://HOST:PORT";
    Matcher url = Udp.URL.matcher(text);
    if (url.matches()) {
      if (!"udp".equalsIgnoreCase(url.group(1))) {
        throw new BadInputException(forms + "; it knows no " + url.group(1) + "://.");
      }
      return Udp.parse(option, text, url.group(2));
    }
    if (text.matches("(?i)udp:.*")) {
      throw new BadInputException(
          forms + ", not " + Names.quote(text) + ". Put ./ before a file of that name.");
    }
    try {
      if (!text.isEmpty()) {
        return new File(Path.of(text));
      }
    } catch (InvalidPathException e) {
      throw new BadInputException(forms + ", not " + Names.quote(text) + ".", e);
    }
    throw new BadInputException(forms + ", but its value is empty.");
  }

  /** A file, which is carried whole. */
  record File(Path path) implements Endpoint {
    @Override
    public Payload.Kind kind() {
      return Payload.Kind.FILE;
    }

    @Override
    public String toString() {
      return path.toString();
    }
  }

  /** Standard input or standard output. */
  record Pipe() implements Endpoint {
    @Override
    public Payload.Kind kind() {
      return Payload.Kind.PIPE;
    }

    @Override
    public String toString() {
      return "-";
    }
  }

  /** Where the transmitter listens for datagrams, or where the receiver sends them. */
  record Udp(Address address) implements Endpoint {
    private static final Pattern URL = Pattern.compile("(?s)([A-Za-z][A-Za-z0-9+.-]*)://(.*)");

    /** It may reach another host's shell, so it has only what names and addresses need. */
    private static final Pattern HOST_AND_PORT =
        Pattern.compile(
            "(?:\\[([\\p{XDigit}.]*:[\\p{XDigit}:.]*(?:%[\\w.-]+)?)]|([\\w.-]*)):(\\d{1,5})/?");

    private static Udp parse(String option, String text, String hostAndPort) {
      Matcher parts = HOST_AND_PORT.matcher(hostAndPort);
      int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
      if (port < 1 || port > 65_535) {
        throw new BadInputException(
            option
                + " must be udp://HOST:PORT, with a port from 1 to 65535 and an IPv6 host in brackets, not "
                + Names.quote(text)
                + ".");
      }
      String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
      return new Udp(new Address(host.isEmpty() ? "127.0.0.1" : host, port));
    }

    /**
     * Why this cannot be where a receiver sends, if the transmitter on its machine listens there.
     *
     * @param isOwn whether an address is one of that machine's
     */
    public Optional<String> loopInto(Udp listener, Predicate<InetAddress> isOwn) {
      InetSocketAddress from = listener.address.resolve();
      InetSocketAddress to = address.resolve();
      InetAddress host = to.getAddress();
      boolean heard =
          from.getAddress().isAnyLocalAddress()
              ? host.isLoopbackAddress() || host.isAnyLocalAddress() || isOwn.test(host)
              : from.getAddress().equals(host);
      return heard && from.getPort() == to.getPort()
          ? Optional.of(
              "--receive %s leads back into --send %s, so each datagram would go round for ever; choose another port."
                  .formatted(this, listener))
          : Optional.empty();
    }

    /** Sets a new socket up. */
    public interface Setup {
      void apply(DatagramChannel socket) throws IOException;
    }

    /**
     * Opens a socket of the family of that address, which this one has resolved to.
     *
     * @throws BadInputException that begins with {@code refusal}, if it cannot
     */
    public DatagramChannel open(String refusal, InetSocketAddress resolved, Setup setup) {
      boolean v4 = resolved.getAddress() instanceof Inet4Address;
      try {
        DatagramChannel socket =
            DatagramChannel.open(v4 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
        try {
          setup.apply(socket);
          return socket;
        } catch (IOException e) {
          socket.close();
          throw e;
        }
      } catch (IOException e) {
        throw new BadInputException(refusal + this + ": " + Failures.reason(e) + ".", e);
      } catch (UnsupportedOperationException e) {
        throw new BadInputException(refusal + this + ": this machine has no IPv6.", e);
      }
    }

    /** What an end with a socket for that address tells the channel. */
    public static Payload payload(InetSocketAddress resolved) {
      return Payload.datagrams(
          new Address(NetUtil.toAddressString(resolved.getAddress()), resolved.getPort())
              .toString());
    }

    @Override
    public Payload.Kind kind() {
      return Payload.Kind.DATAGRAMS;
    }

    @Override
    public String toString() {
      return "udp://" + address;
    }
  }
}
