package backchannel.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("system")
class PaperIT {
  @AutoClose final Sandbox sandbox = new Sandbox();

  /**
   * With two rounds and σ² = 0.01, the reference puts a frame error rate of 0.01 at this Eb/N0. The
   * limits are the rates of AFF3CT's open-loop curves 0.07 dB to either side of theirs.
   */
  @ParameterizedTest
  @CsvSource({
    "outer.code=wimax-ldpc, 1.43, 6000, 0.0046, 0.022",
    "outer.code=umts-turbo outer.decoder=max-log-map, 0.07, 1500, 0.0016, 0.049"
  })
  void threeProcessesConfirmEachOuterCode(
      String code, double ebn0Db, int frames, double least, double most) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("run", "--json", "--out", "out"));
    String settings =
        code + " stream.clock=virtual forward.ebn0_db=" + ebn0Db + " stop.frames=" + frames;
    for (String setting : settings.split(" ", -1)) {
      arguments.addAll(List.of("--set", setting));
    }
    JsonNode result = sandbox.run(arguments.toArray(String[]::new)).exits(0).json();
    assertThat(result.get("fer").asDouble()).isBetween(least, most);
    assertThat(sandbox.path("out/report.html")).content().contains("Frame error rate");
  }
}
