package backchannel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.lab.command.ChannelCommand;
import backchannel.lab.command.RunCommand;
import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DashboardOptionsTest {
  @TempDir private Path folder;

  /** Netty would otherwise find ArchUnit's SLF4J, which complains on standard error. */
  @BeforeAll
  static void logAsTheReleaseDoes() {
    InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
  }

  private void assertBothRefuse(String options, String words) throws IOException {
    Path token = Files.writeString(folder.resolve("token"), "secret");
    String common = options + " --token-file=" + token + " --out=" + folder.resolve("out");
    Invocation.of(new RunCommand(), common.split(" ", -1)).assertRefused(words);
    Invocation.of(new ChannelCommand(), (common + " --listen=:0").split(" ", -1))
        .assertRefused(words);
    assertThat(folder.toFile().list()).containsExactly("token");
  }

  @ParameterizedTest
  @CsvSource({
    "--tune, --tune needs --dashboard",
    "--dashboard=localhost:99999, --dashboard must be HOST:PORT",
    "--dashboard=a;b:80, --dashboard must be HOST:PORT",
    "--dashboard=:0 --tune --record, --tune cannot go with --record",
    "--dashboard=:0 --tune --set=feedback.clock_offset_ppm=5, cannot go with clock_offset_ppm",
    "--dashboard=:0 --tune --set=forward.medium=zmq --set=forward.send=tcp://127.0.0.1:1 --set=forward.receive=tcp://127.0.0.1:2, --tune cannot go with medium: zmq",
    "--dashboard=:0 --tune --set=forward.medium=radio --set=forward.carrier_hz=915e6 --set=forward.tx.device=driver=none --set=forward.tx.gain_db=0 --set=forward.rx.device=driver=none --set=forward.rx.gain_db=0, --tune cannot go with medium: radio",
  })
  void refusesWhatCannotWork(String options, String words) throws IOException {
    assertBothRefuse(options, words);
  }

  @Test
  void refusesAPortInUse() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String address = "127.0.0.1:" + taken.getLocalPort();
      assertBothRefuse("--dashboard=" + address, "Cannot serve --dashboard on " + address);
    }
  }

  @Test
  void refusesARunInOneProcess() {
    Invocation.of(new RunCommand(), "--dashboard=:0", "--in-process")
        .assertRefused("cannot go with --in-process");
  }
}
