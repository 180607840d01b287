package backchannel.lab.sweep;

import backchannel.experiment.failure.RunFailedException;
import backchannel.experiment.result.Result;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The content of sweep.json.
 *
 * @param points those that have counted a frame and have not failed, curve by curve
 * @param skipped the varied values of each point that follows one without errors
 * @param sources for each of {@code points}, what it measured
 * @param live whether its points were live runs
 */
public record SweepResult(
    int format,
    Result.Status status,
    List<String> varied,
    List<Result> points,
    List<Map<String, JsonNode>> skipped,
    List<Failed> failed,
    List<String> warnings,
    @JsonIgnore List<Point> sources,
    @JsonIgnore boolean live) {

  static final int FORMAT = 1;

  /**
   * A point that could not be counted. What it had counted is no result, and is left out.
   *
   * @param values those of the varied keys
   * @param pointsBefore its place among {@code points}
   */
  public record Failed(Map<String, JsonNode> values, String error, @JsonIgnore int pointsBefore) {

    String sentence() {
      String name = Point.describe(values);
      return name.isEmpty() ? error : "At " + name + ": " + error;
    }
  }

  /**
   * This result, if no point failed.
   *
   * @throws RunFailedException otherwise, with the first one's name and cause
   */
  public SweepResult orThrow() {
    if (failed.isEmpty()) {
      return this;
    }
    String count = failed.size() == 1 ? "A point failed. " : failed.size() + " points failed. ";
    throw new RunFailedException((varied.isEmpty() ? "" : count) + failed.get(0).sentence());
  }

  /** The sweep's own warnings, then each of its points' once, after where it applies. */
  public List<String> allWarnings() {
    Map<String, List<String>> warned = new LinkedHashMap<>();
    for (int i = 0; i < points.size(); i++) {
      String name = Point.describe(sources.get(i).values(varied));
      for (String warning : points.get(i).warnings()) {
        warned.computeIfAbsent(warning, unused -> new ArrayList<>()).add(name);
      }
    }
    List<String> all = new ArrayList<>(warnings);
    warned.forEach(
        (warning, names) -> {
          String others = names.size() == 1 ? "" : " and " + (names.size() - 1) + " more";
          all.add("At " + names.get(0) + others + ": " + warning);
        });
    return all;
  }

  /** The points of the curve that had this place in the sweep. */
  public List<Result> curve(int index) {
    return IntStream.range(0, points.size())
        .filter(i -> sources.get(i).curve() == index)
        .mapToObj(points::get)
        .toList();
  }
}
