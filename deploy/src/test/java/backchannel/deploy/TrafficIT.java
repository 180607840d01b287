package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The recipes of docs/traffic.md, made shorter, in namespaces that end with their processes. */
@Tag("system")
class TrafficIT {
  private static final double DELAY_MILLIS = 20;

  @AutoClose final Sandbox sandbox = new Sandbox().frugal();
  private Program link;

  @BeforeEach
  void startLink() throws IOException {
    sandbox.write("link.yaml", Runs.LIGHT);
    String isolate =
        "ip link set lo up && mkdir -p /run/netns && mount -t tmpfs none /run/netns && exec \"$@\"";
    link =
        sandbox.exec(
            "unshare",
            "--net",
            "--mount",
            "sh",
            "-c",
            isolate,
            "sh",
            Sandbox.LAUNCHER.toString(),
            "run",
            "link.yaml",
            "--json",
            "--send=udp://127.0.0.1:5000",
            "--receive=udp://127.0.0.1:5001",
            "--set=stream.queue=1h",
            "--set=forward.delay=" + DELAY_MILLIS + "ms");
    link.says("The link is ready");
  }

  private static String recipe(String heading) throws IOException {
    String page = Files.readString(Path.of("../docs/traffic.md"));
    return find("(?s)## " + heading + "\n.*?```sh\n(.*?)```", page);
  }

  private static String find(String pattern, String text) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as("%s in %s", pattern, text).isTrue();
    return matcher.group(1);
  }

  private String run(String script) {
    return sandbox
        .exec("nsenter", "--target=" + link.pid(), "--net", "--mount", "bash", "-ec", script)
        .exits(0)
        .out();
  }

  private JsonNode trafficAtTheEnd() {
    return link.signal("TERM").json().get("traffic");
  }

  @Test
  void iperfLosesNothingAndAgreesWithOurCounts() throws IOException {
    String out =
        run(
            recipe("iperf")
                .replace("sleep 1", "until ss -Hlun sport 5001 | grep -q .; do sleep 0.1; done")
                .replace("-b 650k -t 10", "-b 100k -t 1"));
    long received = Long.parseLong(find(" 0/ *(\\d+) \\(0%\\)", out));
    JsonNode traffic = trafficAtTheEnd();

    assertThat(traffic.get("offered").asLong()).isEqualTo(received);
    assertThat(traffic.get("delivered").asLong()).isEqualTo(received);
    assertThat(traffic.get("bytes_delivered").asLong()).isEqualTo(1470 * received);
  }

  @Test
  void pingCrossesTheLinkBetweenTwoNamespaces() throws IOException {
    String out = run(recipe("ping").replace("-c 20", "-c 3 -w 100"));
    JsonNode traffic = trafficAtTheEnd();

    // Each of the two rounds meets the delay.
    assertThat(Double.parseDouble(find("mdev = ([\\d.]+)/", out))).isGreaterThan(2 * DELAY_MILLIS);
    assertThat(traffic.get("delivered").asLong()).isGreaterThanOrEqualTo(3);
    assertThat(traffic.get("lost").asLong()).isZero();
  }
}
