package backchannel.lab.sweep;

import backchannel.experiment.keys.Experiments;
import backchannel.phy.design.LinkDesign;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One experiment of a sweep.
 *
 * @param experiment in its canonical form
 * @param curve the points of a curve are next to each other, in rising SNR
 * @param failure why its channel could not be measured for its design, or null
 */
record Point(LinkDesign link, JsonNode experiment, int curve, @Nullable String failure) {
  /** The values of these keys here. */
  Map<String, JsonNode> values(List<String> keys) {
    Map<String, JsonNode> values = new LinkedHashMap<>();
    keys.forEach(key -> values.put(key, Experiments.valueIn(experiment, key)));
    return values;
  }

  /** As in "inner.rounds=2 forward.ebn0_db=1.5". */
  static String describe(Map<String, JsonNode> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + Experiments.show(entry.getValue()))
        .collect(Collectors.joining(" "));
  }
}
