package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ReleaseIT {
  @AutoClose final Sandbox sandbox = new Sandbox();

  @Test
  void runsThroughASymbolicLink() throws IOException {
    Path link = Files.createSymbolicLink(sandbox.path("a link"), Sandbox.LAUNCHER);

    Program info = sandbox.exec(link.toString(), "code", "info", "--json").exits(0);

    assertThat(info.json().get("length").asInt()).isEqualTo(2304);
    assertThat(info.err()).isEmpty();
  }
}
