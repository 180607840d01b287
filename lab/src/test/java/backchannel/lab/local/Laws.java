package backchannel.lab.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;

/**
 * What every result must obey, give or take chance. It knows only the keys that were given and
 * result.json, and works its bounds out for itself.
 */
record Laws(Map<String, String> given, JsonNode result) {
  static final String IMPAIRMENTS =
      "(forward|feedback)\\.(?!(ebn0_db|esn0_db|snr_db|noise_variance|delay|jitter)$).*";

  /** With any of these, chance-love may overspend. */
  static final String DESIGN_OR_DISTORTION =
      "waveform\\.(sync|equalizer_taps)|inner\\.(design.*|gamma)|.*\\.(quantizer|interference|amplifier)\\..*";

  /** The bias that an inner decoder may have with pilots is worth this much. */
  private static final double SLOPE_DB = 0.1;

  void check() {
    assertThat(result.at("/warnings").toString() + result.at("/error"))
        .doesNotContain("NaN", "Infinity", "Internal error");
    if (result.at("/status").asText().equals("failed")) {
      failsForATrueCause();
    } else {
      assertThat(
              List.of(
                  "/measured/ebn0_db", "/measured/goodput_bits_per_sample", "/inner/power_ratio"))
          .as("what is finite")
          .allMatch(field -> Double.isFinite(number(field)));
      goodputIsWithinCapacity();
      gainIsWithinTheory();
      powerIsKeptOrWarnedOf();
    }
  }

  /** A link that is left alone fails only if its SNR is too low for its pilots or its header. */
  private void failsForATrueCause() {
    String error = result.at("/error").asText();
    double forwardDb = number("/esn0_db");
    JsonNode feedback = result.at("/experiment/feedback");
    double feedbackDb =
        feedback.has("noise_variance")
            ? forwardDb - db(feedback.get("noise_variance").asDouble())
            : feedback.path("snr_db").asDouble(feedback.path("esn0_db").asDouble());
    boolean faint =
        result.at("/experiment/waveform/sync").asText().equals("pilots")
            && Math.min(forwardDb, feedbackDb) < -3;
    assertThat(gives(IMPAIRMENTS) || gives("inner\\.design.*") || faint)
        .as("a cause for '%s'", error)
        .isTrue();
    assertThat(error).containsAnyOf("No answer has come back", "never found the stream");
  }

  /** Fano: a frame can be guessed to within one bit. With few frames, luck adds to that. */
  private void goodputIsWithinCapacity() {
    double frames = number("/frames");
    double right = frames - number("/frame_errors");
    double frameBits = number("/bits") / frames;
    double samples = number("/bits") / number("/measured/bits_per_sample");
    double capacity = Math.log1p(Math.pow(10, number("/measured/esn0_db") / 10)) / Math.log(2);
    JsonNode turns = result.at("/slots/turns");
    double airSamples = samples * turns.path("cycle").asInt(1) / turns.path("forward").asInt(1);
    assertThat(number("/measured/goodput_bits_per_sample") * airSamples)
        .as("goodput")
        .isCloseTo(right * frameBits, within(1e-6 * frames * frameBits));
    assertThat(right * frameBits)
        .as("the bits that got through")
        .isLessThanOrEqualTo(capacity * samples + frames + 5 * Math.sqrt(frames * frameBits));
  }

  private void gainIsWithinTheory() {
    double gainDb = number("/inner/gain_db");
    if (Double.isNaN(gainDb)) {
      return;
    }
    double rounds = number("/experiment/inner/rounds");
    double snr = number("/inner/snr_measured");
    double boundDb = 0;
    if (rounds > 1 && !given.get("inner.scheme").equals("repetition")) {
      // A round that chose its power by the fades could gain more than these allow.
      if (gives(".*\\.(fading\\..*|profile|taps\\.interval)")
          || given.values().stream().anyMatch(value -> value.contains("k_factor"))) {
        return;
      }
      double rho = snr / Math.pow(10, gainDb / 10) / rounds;
      double byCapacity = Math.expm1(rounds * Math.log1p(rho)) / (rounds * rho);
      boundDb = db(Math.min(byCapacity, 1 + 1 / number("/measured/feedback_noise_variance")));
    }
    assertThat(gainDb)
        .as("the gain")
        .isLessThanOrEqualTo(boundDb + 2 * number("/measured/chance_db") + SLOPE_DB);
  }

  private void powerIsKeptOrWarnedOf() {
    double allowed = 1.02 * Math.pow(10, number("/measured/chance_db") / 10);
    Map.of(
            "/inner/power_ratio",
            "power allowed",
            "/measured/feedback_power_ratio",
            "power of an echo")
        .forEach(
            (field, words) -> {
              if (number(field) > allowed) {
                assertThat(
                        given.get("inner.scheme").equals("chance-love")
                            && !gives(DESIGN_OR_DISTORTION))
                    .as("chance-love by default has %s = %s", field, number(field))
                    .isFalse();
                assertThat(
                        StreamSupport.stream(result.at("/warnings").spliterator(), false)
                            .map(JsonNode::asText))
                    .as("the warnings of %s = %s", field, number(field))
                    .anyMatch(warning -> warning.contains(words));
              }
            });
  }

  private boolean gives(String pattern) {
    return given.keySet().stream().anyMatch(key -> key.matches(pattern));
  }

  private double number(String pointer) {
    JsonNode value = result.at(pointer);
    return value.isNumber() ? value.asDouble() : Double.NaN;
  }

  private static double db(double ratio) {
    return 10 * Math.log10(ratio);
  }
}
