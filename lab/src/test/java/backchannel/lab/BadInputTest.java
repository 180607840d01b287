package backchannel.lab;

import static org.assertj.core.api.Assertions.assertThat;

import backchannel.lab.command.ChannelCommand;
import backchannel.lab.command.RunCommand;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad input is refused in one sentence, before anything is started or written. */
class BadInputTest {
  @TempDir Path folder;

  private void assertRefused(String words, String... args) {
    String[] all =
        Stream.concat(Stream.of(args), Stream.of("--out", folder.resolve("out").toString()))
            .toArray(String[]::new);
    Invocation.of(
            args[0].equals("run") ? new RunCommand() : new ChannelCommand(),
            Stream.of(all).skip(1).toArray(String[]::new))
        .assertRefused(words);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run --set inner.round=3 | inner.round",
        "run --set inner.rounds=65 | inner.rounds",
        "run no-such.yaml | no-such.yaml",
        "run --send no-such.jpg --receive copy.jpg | no-such.jpg",
        "run --send pom.xml | --receive",
        "run --send pom.xml --receive no-such/copy.jpg | no-such/copy.jpg",
        "run --send src --receive copy.jpg | not an ordinary file",
        "run --send pom.xml --receive src | not an ordinary file",
        "run --send pom.xml --receive c --set outer.code=uncoded --set outer.info_bits=71 | too short",
        "run --send tcp://127.0.0.1:5000 --receive c | no tcp://",
        "run --send udp://127.0.0.1 --receive udp://:5001 | udp://HOST:PORT",
        "run --send udp://::1:5000 --receive udp://:5001 | in brackets",
        "run --send udp://:5000 --receive udp://:0 | from 1 to 65535",
        "run --send udp://a;b:5000 --receive udp://:5001 | udp://HOST:PORT",
        "run --send udp:5000 --receive udp:5001 | udp://HOST:PORT",
        "run --send udp://:5000 --receive udp://0.0.0.0:5001 | any address",
        "run --send udp://239.1.1.1:5000 --receive udp://:5001 | multicast",
        "run --send udp://:5000 --receive copy | at both ends",
        "run --send udp://:5000 --receive udp://localhost:5000 | leads back",
        "run --send udp://0.0.0.0:5000 --receive udp://127.0.0.2:5000 | leads back",
        "run --send udp://:5000 --receive udp://:5001 --set stream.schedule=fixed | cannot wait",
        "run --send udp://:5000 --receive udp://:5001 --set outer.code=uncoded --set outer.info_bits=55 | too short",
        "run --set stream.clock=virtual --set stream.transport=udp | virtual",
        "run --token-file no-such.txt | no-such.txt",
        "channel --token-file no-such.txt | no-such.txt",
        "channel --listen localhost:70000 | --listen"
      })
  void namesTheCause(String command, String words) {
    assertRefused(words, command.split(" ", -1));
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    Path token = Files.writeString(folder.resolve("token"), "secret");
    try (ServerSocket tcp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        DatagramSocket udp = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      for (int port : new int[] {tcp.getLocalPort(), udp.getLocalPort()}) {
        assertRefused(
            port + ": Address already in use",
            "channel",
            "--listen",
            "127.0.0.1:" + port,
            "--token-file=" + token);
      }
    }
  }

  @Test
  void aBusyPortForDatagramsIsNamed() throws IOException {
    try (DatagramSocket busy = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      String send = "udp://127.0.0.1:" + busy.getLocalPort();
      assertRefused(
          send + ": Address already in use", "run", "--send=" + send, "--receive=udp://:5001");
    }
  }

  @Test
  void aFolderThatHoldsResultsIsLeftAlone() throws IOException {
    Files.writeString(folder.resolve("result.json"), "earlier");
    Invocation.of(new RunCommand(), "--out", folder.toString())
        .assertRefused("already holds results");
    assertThat(folder.resolve("result.json")).hasContent("earlier");
  }
}
