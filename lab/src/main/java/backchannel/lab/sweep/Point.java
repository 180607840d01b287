package backchannel.lab.sweep;

import backchannel.phy.design.LinkDesign;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One experiment of a sweep.
 *
 * @param experiment in its canonical form
 * @param curve the points of a curve are next to each other, in rising SNR
 */
record Point(LinkDesign link, JsonNode experiment, int curve) {
  /** The values of these keys here. A file is its name, and a key not in force is null. */
  Map<String, JsonNode> values(List<String> keys) {
    Map<String, JsonNode> values = new LinkedHashMap<>();
    for (String key : keys) {
      JsonNode value = experiment.at("/" + key.replace('.', '/'));
      values.put(
          key,
          value.isMissingNode()
              ? NullNode.getInstance()
              : value.has("name") ? value.get("name") : value);
    }
    return values;
  }

  /** A value as a table shows it. */
  static String text(JsonNode value) {
    return value.isValueNode() ? value.asText() : value.toString();
  }

  /** As in "inner.rounds=2 forward.ebn0_db=1.5". */
  static String describe(Map<String, JsonNode> values) {
    return values.entrySet().stream()
        .filter(entry -> !entry.getValue().isNull())
        .map(entry -> entry.getKey() + "=" + text(entry.getValue()))
        .collect(Collectors.joining(" "));
  }
}
