package backchannel.emulator.coordinator;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Role;
import backchannel.transport.wire.DatagramPort;
import org.junit.jupiter.api.Test;

class ReceiveBuffersTest {
  private static final int LINUX_DEFAULT = 212_992;

  private static ReceiveBuffers at(String sampleRate) {
    return new ReceiveBuffers(Experiments.of("stream.sample_rate=" + sampleRate).stream());
  }

  @Test
  void namesEachHostWithASmallBufferOnceByItsBusiestRole() {
    ReceiveBuffers buffers = at("1M");
    buffers.add(Role.TRANSMITTER, "one", LINUX_DEFAULT);
    buffers.add(Role.CHANNEL, "one", LINUX_DEFAULT);
    buffers.add(Role.RECEIVER, "two", 4 << 20);

    // Two directions bring 16 bytes a microsecond.
    assertThat(buffers.warnings())
        .singleElement()
        .asString()
        .contains("On one ", "208 KiB", "13 ms", "net.core.rmem_max=8388608");
  }

  @Test
  void saysNothingWhereAHigherCapWouldNotHelp() {
    ReceiveBuffers slow = at("10k");
    slow.add(Role.CHANNEL, "one", LINUX_DEFAULT);
    ReceiveBuffers uncapped = at("20M");
    uncapped.add(Role.CHANNEL, "one", DatagramPort.SOCKET_BYTES);

    assertThat(slow.warnings()).isEmpty();
    assertThat(uncapped.warnings()).isEmpty();
  }
}
