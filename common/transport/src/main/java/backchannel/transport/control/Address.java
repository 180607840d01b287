package backchannel.transport.control;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A HOST:PORT that the user typed. An IPv6 host goes in brackets. */
public record Address(String host, int port) {
  /** The port at which Wireshark expects VITA 49. */
  public static final int DEFAULT_PORT = 4991;

  private static final Pattern FORM =
      Pattern.compile("(?:\\[([^\\]\\s]+)]|([^:\\[\\]\\s]*))(?::(\\d{1,5}))?");

  /** Reads HOST:PORT, HOST, :PORT or PORT. A missing host is loopback. */
  public static Address parse(String option, String text) {
    String typed = text.strip();
    Matcher parts = FORM.matcher(typed.matches("\\d+") ? ":" + typed : typed);
    int port =
        !parts.matches() || typed.isEmpty()
            ? -1
            : parts.group(3) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(3));
    if (port < 0 || port > 65_535) {
      throw new BadInputException(
          option + " must be HOST:PORT, with a port up to 65535, not " + Names.quote(text) + ".");
    }
    String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
    return new Address(host.isEmpty() ? "127.0.0.1" : host, port);
  }

  public InetSocketAddress resolve() {
    try {
      return new InetSocketAddress(InetAddress.getByName(host), port);
    } catch (UnknownHostException e) {
      throw new BadInputException("The host " + Names.quote(host) + " is not known.", e);
    }
  }

  /**
   * Where to listen, on this machine, for peers that dial this address. That is every interface if
   * the address is not this machine's own, as behind a NAT, or if it is a name that this machine
   * alone takes for loopback, as Debian does its own.
   */
  public Address asListener() {
    try {
      InetAddress own = InetAddress.getByName(host);
      if (own.isLoopbackAddress()
          ? namesLoopback(host)
          : NetworkInterface.getByInetAddress(own) != null) {
        return this;
      }
    } catch (IOException unknownHere) {
      // The peers may know the name all the same.
    }
    return new Address(host.contains(":") ? "::" : "0.0.0.0", port);
  }

  /** Whether every machine takes this host for itself. */
  public static boolean namesLoopback(String host) {
    return host.matches("(?i)localhost|127(\\.\\d+){3}|::1");
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
