package backchannel.lab.report;

import backchannel.coding.text.Numbers;
import backchannel.coding.text.Unit;
import backchannel.experiment.Declaration;
import backchannel.experiment.result.Result;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The keys of saved experiments, and the words that legends use for them. */
final class ExperimentKeys {
  static final String EBN0 = "forward.ebn0_db";
  static final String ESN0 = "forward.esn0_db";

  /** It is no key, but serves as an x axis beside those two. */
  static final String RHO = "rho_db";

  /** The significant digits of a number in a legend, unless it takes more to tell curves apart. */
  static final int DIGITS = 4;

  /** A number with a point, and any unit. */
  private static final Pattern DECIMAL = Pattern.compile("(-?\\d+\\.\\d+)([a-z]*)");

  /** A longer value, such as a matrix, does not fit a legend. */
  private static final int LONGEST_VALUE = 40;

  private static final List<String> MAIN =
      List.of(
          "outer.code",
          "outer.length",
          "outer.info_bits",
          "outer.rate",
          "outer.matrix.name",
          "modulation",
          "inner.scheme",
          "inner.bits",
          "inner.rounds",
          "harq.transmissions",
          "harq.combining",
          "feedback.noise_variance",
          "feedback.snr_db",
          "feedback.esn0_db");

  private ExperimentKeys() {}

  static boolean isSnr(String key) {
    return key.equals(EBN0) || key.equals(ESN0) || key.equals(RHO);
  }

  static String snrName(String key) {
    return key.equals(RHO) ? "ρ" : key.equals(EBN0) ? "Eb/N0" : "Es/N0";
  }

  /** Every value of the result's experiment, by dotted key. */
  static Map<String, String> of(Result result) {
    Map<String, String> values = new LinkedHashMap<>();
    flatten("", result.experiment(), values);
    if (result.slots().stopSignal() == null) {
      values.remove("feedback.stop_signal");
    }
    // Its checksum is enough to tell two files apart.
    values.replaceAll(
        (key, value) -> key.endsWith(".fingerprint") ? value.split(",", -1)[0] : value);
    return values;
  }

  /** The keys on which the results differ, less those that their tables show anyway. */
  static List<String> differing(List<Result> results) {
    List<Map<String, String>> all = results.stream().map(ExperimentKeys::of).toList();
    return all.stream()
        .flatMap(values -> values.keySet().stream())
        .distinct()
        .filter(key -> !MAIN.contains(key) && !key.equals(EBN0) && !key.equals("stream.clock"))
        .filter(key -> all.stream().map(values -> values.get(key)).distinct().count() > 1)
        .toList();
  }

  private static void flatten(String prefix, JsonNode section, Map<String, String> values) {
    for (Map.Entry<String, JsonNode> entry : section.properties()) {
      if (entry.getValue().isObject()) {
        flatten(prefix + entry.getKey() + ".", entry.getValue(), values);
      } else if (!entry.getValue().isNull()) {
        values.put(prefix + entry.getKey(), text(entry.getValue()));
      }
    }
  }

  private static String text(JsonNode value) {
    if (value.isFloatingPointNumber() && Double.isFinite(value.doubleValue())) {
      return value.decimalValue().stripTrailingZeros().toPlainString();
    }
    return value.isValueNode() ? value.asText() : value.toString();
  }

  /** The value of a dotted key, which is a missing node if the experiment lacks it. */
  static JsonNode value(Result result, String key) {
    return result.experiment().at("/" + key.replace('.', '/'));
  }

  /** That value as a place on an axis, with a duration in seconds; NaN if it has none. */
  static double number(Result result, String key) {
    JsonNode value = value(result, key);
    if (value.isTextual() && isDuration(key)) {
      try {
        return Numbers.parse(value.asText(), Unit.SECONDS).doubleValue();
      } catch (NumberFormatException e) {
        return Double.NaN;
      }
    }
    return value.isNumber() ? value.asDouble() : Double.NaN;
  }

  private static boolean isDuration(String key) {
    Declaration declared = Declaration.ALL.get(key);
    return declared != null && declared.unit() == Unit.SECONDS;
  }

  /** The code, modulation and feedback among these values, in a few words. */
  static String describeMain(Map<String, String> values) {
    Map<String, String> main = new LinkedHashMap<>(values);
    main.keySet().retainAll(MAIN);
    main.remove("harq.transmissions", "1");
    if ("1".equals(main.get("inner.rounds"))) {
      main.keySet().removeIf(key -> key.equals("inner.scheme") || key.startsWith("feedback."));
    }
    return describe(main, DIGITS);
  }

  /** All these values, in a few words. */
  static String describe(Map<String, String> values, int digits) {
    List<String> parts = new ArrayList<>();
    values.forEach(
        (key, value) -> {
          Declaration declared = Declaration.ALL.get(key);
          boolean path = declared != null && declared.takes().path();
          parts.add(
              describe(key, shorten(path ? new File(value).getName() : round(value, digits))));
        });
    return String.join(", ", parts);
  }

  private static String round(String value, int digits) {
    Matcher decimal = DECIMAL.matcher(value);
    if (!decimal.matches()) {
      return value;
    }
    BigDecimal exact = new BigDecimal(decimal.group(1));
    int decimals = Math.max(0, digits - (exact.precision() - exact.scale()));
    return exact.setScale(decimals, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString()
        + decimal.group(2);
  }

  static String shorten(String value) {
    return value.length() <= LONGEST_VALUE
        ? value
        : value.substring(0, LONGEST_VALUE).replace('\n', ' ') + "…";
  }

  private static String describe(String key, String value) {
    return switch (key) {
      case "outer.code",
          "outer.matrix.name",
          "outer.decoder",
          "modulation",
          "inner.scheme",
          "inner.quantizer" ->
          value;
      case "inner.bits" -> "K = " + value;
      case "harq.transmissions" -> value.equals("1") ? "no HARQ" : "HARQ of up to " + value;
      case "harq.combining" -> value + " combining";
      case "stream.schedule" -> value + " schedule";
      case "outer.length" -> "length " + value;
      case "outer.info_bits" -> value + " bits";
      case "outer.rate" -> "rate " + value;
      case "inner.rounds" -> value.equals("1") ? "open loop" : "N = " + value;
      case "feedback.noise_variance" -> "σ² = " + value;
      case "feedback.snr_db" -> "echo SNR = " + value + " dB";
      case "feedback.esn0_db" -> "feedback Es/N0 = " + value + " dB";
      case EBN0 -> "Eb/N0 = " + value + " dB";
      case ESN0 -> "Es/N0 = " + value + " dB";
      default -> key + " = " + value;
    };
  }

  /** The label of an axis along a key. Most keys carry their unit in their name. */
  static String axisLabel(String key) {
    return switch (key) {
      case EBN0, ESN0 -> snrName(key) + " (dB)";
      case RHO -> "Forward SNR of a real value, ρ (dB)";
      case "inner.rounds" -> "Rounds N";
      case "harq.transmissions" -> "Most transmissions of a frame";
      case "inner.gamma" -> "Share of the power that cancels noise, γ";
      case "feedback.noise_variance" -> "Feedback noise σ² (relative to the forward noise)";
      case "feedback.snr_db" -> "SNR of the echo (dB)";
      case "feedback.esn0_db" -> "Feedback Es/N0 (dB)";
      default -> isDuration(key) ? key + " (s)" : key;
    };
  }
}
