package backchannel.lab.dashboard;

import backchannel.transport.control.Address;
import io.netty.util.NetUtil;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Keeps other sites out. A site can point a name of its own at this address, so a request must name
 * the server by an address or by a name that it knows. A site's script can open a WebSocket to any
 * server, so its origin must be this server.
 */
final class OriginCheck {
  private static final Pattern AUTHORITY =
      Pattern.compile("(?:\\[([0-9a-f:.]+)]|([a-z0-9._-]+))(?::\\d{1,5})?");

  private final Set<String> names;

  OriginCheck(String... names) {
    this.names = Stream.of(names).map(OriginCheck::fold).collect(Collectors.toUnmodifiableSet());
  }

  /** Any port will do, since a tunnel may have its own. */
  boolean admitsHost(String header) {
    Matcher parts = AUTHORITY.matcher(fold(header));
    if (!parts.matches()) {
      return false;
    }
    String host = parts.group(1) != null ? parts.group(1) : parts.group(2);
    return names.contains(host)
        || Address.namesLoopback(host)
        || NetUtil.isValidIpV4Address(host)
        || NetUtil.isValidIpV6Address(host);
  }

  static boolean sameOrigin(String origin, String hostHeader) {
    return fold(origin).equals("http://" + fold(hostHeader))
        || fold(origin).equals("https://" + fold(hostHeader));
  }

  private static String fold(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
