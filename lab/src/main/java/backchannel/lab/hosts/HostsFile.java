package backchannel.lab.hosts;

import backchannel.coding.text.Names;
import backchannel.experiment.document.Documents;
import backchannel.experiment.document.Field;
import backchannel.experiment.document.Section;
import backchannel.experiment.result.Role;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which machine has which role.
 *
 * @param address where the ends find the channel, if the file says
 * @param port the channel's port, or 0 for any free one
 * @param remarks sentences on what the file says in vain
 */
public record HostsFile(
    Map<Role, Login> logins, @Nullable String address, int port, List<String> remarks) {
  private static final List<String> KEYS = List.of("ssh", "address", "port", "java_home", "python");
  private static final String NAME = "\\w[\\w.-]{0,252}";
  private static final String IPV6 = "(?=[^:]*:[^:]*:)[\\p{XDigit}:.]{2,45}(?:%[\\w.-]{1,32})?";
  private static final String HOST = "(?<host>" + NAME + "|" + IPV6 + "|\\[" + IPV6 + "])";
  private static final Pattern ADDRESS = Pattern.compile(HOST);

  /** Narrow, because ssh puts the user and the host into its ProxyCommand, which a shell reads. */
  private static final Pattern DESTINATION =
      Pattern.compile(
          "(?<uri>ssh://)?(?:\\w[\\w.@+-]{0,252}@)?" + HOST + "(?::(?<port>\\d{1,5}))?");

  /**
   * A way into a machine.
   *
   * @param destination as ssh takes it
   * @param host the host in the destination
   * @param javaHome the Java to use there, or empty for the login's own
   * @param python likewise, for plug-ins in Python
   */
  public record Login(String destination, String host, String javaHome, String python) {}

  public static HostsFile read(Path file) {
    Section root =
        Section.root(Documents.read(file))
            .allow(Arrays.stream(Role.values()).map(Role::label).toList());
    Map<Role, Login> logins = new EnumMap<>(Role.class);
    List<String> remarks = new ArrayList<>();
    String address = null;
    int port = 0;
    for (Role role : Role.values()) {
      Field entry = root.get(role.label());
      Section keys = entry.asSection().orElse(null);
      if (keys == null) {
        logins.put(role, login(entry, "", ""));
        continue;
      }
      keys.allow(KEYS);
      logins.put(
          role,
          login(
              keys.get("ssh"),
              keys.find("java_home").map(HostsFile::path).orElse(""),
              keys.find("python").map(HostsFile::path).orElse("")));
      String itsAddress = keys.find("address").map(HostsFile::address).orElse(null);
      int itsPort = keys.find("port").map(field -> (int) field.integer(0, 65_535)).orElse(0);
      if (role == Role.CHANNEL) {
        address = itsAddress;
        port = itsPort;
      } else if (itsAddress != null || itsPort != 0) {
        remarks.add(
            "The "
                + role.label()
                + " listens nowhere, so its address and port are not used. A port for ssh goes in the destination, as in ssh://HOST:2222.");
      }
    }
    return new HostsFile(logins, address, port, remarks);
  }

  private static Login login(Field field, String javaHome, String python) {
    String text = field.text();
    Matcher parts = DESTINATION.matcher(text);
    if (!parts.matches()) {
      throw field.refuse(
          "must be an ssh destination, such as HOST, USER@HOST or ssh://USER@HOST:PORT, not "
              + Names.quote(text));
    }
    boolean onlyAsUri = parts.group("port") != null || parts.group("host").startsWith("[");
    return new Login(
        onlyAsUri && parts.group("uri") == null ? "ssh://" + text : text,
        host(parts),
        javaHome,
        python);
  }

  private static String address(Field field) {
    Matcher parts = ADDRESS.matcher(field.text());
    if (!parts.matches()) {
      throw field.refuse(
          "must be a host name or an IP address, with no port, not " + Names.quote(field.text()));
    }
    return host(parts);
  }

  private static String host(Matcher parts) {
    return parts.group("host").replaceAll("[\\[\\]]", "");
  }

  private static String path(Field field) {
    if (!field.text().matches("~?/\\P{Cc}*")) {
      throw field.refuse(
          "must be a path that starts with / or ~/, not " + Names.quote(field.text()));
    }
    return field.text();
  }
}
