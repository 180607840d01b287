package backchannel.emulator.coordinator;

import backchannel.experiment.Experiment;
import backchannel.experiment.failure.Failures;
import backchannel.experiment.result.Role;
import backchannel.transport.wire.DatagramPort;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Finds the hosts whose receive buffers would overflow while a role waits for a processor. */
final class ReceiveBuffers {
  /** A busy machine can keep a thread waiting for about this long. */
  private static final double PAUSE_SECONDS = 0.2;

  private static final int SAMPLE_BYTES = 2 * Float.BYTES;

  private final Experiment.Stream stream;

  /** The buffer that fills soonest on each host where one is too small. */
  private final Map<String, Buffer> small = new TreeMap<>();

  private record Buffer(int bytes, double seconds) {}

  ReceiveBuffers(Experiment.Stream stream) {
    this.stream = stream;
  }

  /** Takes the size that a role's host has granted it. */
  void add(Role role, String host, int bytes) {
    int directions = role == Role.CHANNEL ? 2 : 1;
    double seconds = bytes / (directions * SAMPLE_BYTES * stream.sampleRate());
    if (bytes < DatagramPort.SOCKET_BYTES
        && seconds < Math.max(PAUSE_SECONDS, stream.marginNanos() / 1e9)) {
      small.merge(host, new Buffer(bytes, seconds), (a, b) -> a.seconds <= b.seconds ? a : b);
    }
  }

  /** A sentence for each such host. */
  List<String> warnings() {
    return small.entrySet().stream()
        .map(
            host ->
                String.format(
                    Locale.ROOT,
                    "On %s a UDP receive buffer is capped at %d KiB, so the host itself drops packets if a role pauses for about %.0f ms; raise the cap there with 'sysctl -w net.core.rmem_max=%d'.",
                    Failures.printable(host.getKey()),
                    host.getValue().bytes >> 10,
                    1e3 * host.getValue().seconds,
                    DatagramPort.SOCKET_BYTES))
        .toList();
  }
}
