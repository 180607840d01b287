package backchannel.transmitter;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Asks Linux for the datagrams that overflowed a receive buffer. Java has no call for it. */
final class SocketDrops {
  // Columns of /proc/net/udp.
  private static final int LOCAL_ADDRESS = 1;
  private static final int INODE = 9;
  private static final int DROPS = 12;

  private SocketDrops() {}

  /** Those of this process's socket at that UDP port; 0 where the system does not tell. */
  static long at(int port) {
    String suffix = String.format(Locale.ROOT, ":%04X", port);
    Set<String> own = openFiles();
    return Stream.of("udp", "udp6")
        .flatMap(table -> lines(Path.of("/proc/self/net", table)).stream())
        .map(line -> line.strip().split(" +", -1))
        .filter(row -> row.length > DROPS && row[LOCAL_ADDRESS].endsWith(suffix))
        .filter(row -> own.contains("socket:[" + row[INODE] + "]"))
        .mapToLong(row -> Long.parseLong(row[DROPS]))
        .sum();
  }

  private static List<String> lines(Path table) {
    try {
      return Files.readAllLines(table);
    } catch (IOException absent) {
      return List.of();
    }
  }

  private static Set<String> openFiles() {
    Set<String> names = new HashSet<>();
    try (DirectoryStream<Path> links = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
      for (Path link : links) {
        try {
          names.add(Files.readSymbolicLink(link).toString());
        } catch (IOException closedMeanwhile) {
          // It was not the socket.
        }
      }
    } catch (IOException notLinux) {
      // Nothing is known.
    }
    return names;
  }
}
