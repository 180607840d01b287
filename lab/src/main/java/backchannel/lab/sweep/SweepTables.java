package backchannel.lab.sweep;

import backchannel.experiment.document.Json;
import backchannel.experiment.keys.Experiments;
import backchannel.experiment.result.Count;
import backchannel.experiment.result.OperatingPoint;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.Csv;
import backchannel.lab.text.Table;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sweep's result as CSV, and as a table for people. */
public final class SweepTables {
  /** The first columns of points.csv after the varied keys, and where a result has each. */
  private static final List<Map.Entry<String, String>> FIRST_COLUMNS =
      List.of(
          column("ebn0_db"),
          column("esn0_db"),
          column("bits_per_sample"),
          column("shannon_ebn0_db"),
          column("frames"),
          column("frame_errors"),
          column("fer"),
          Map.entry("fer_low", "/fer_interval/0"),
          Map.entry("fer_high", "/fer_interval/1"),
          column("bits"),
          column("bit_errors"),
          column("ber"),
          Map.entry("ber_low", "/ber_interval/0"),
          Map.entry("ber_high", "/ber_interval/1"),
          column("frames_disturbed"),
          column("disturbed_frame_errors"),
          Map.entry("snr_predicted", "/inner/snr_predicted"),
          Map.entry("snr_measured", "/inner/snr_measured"),
          Map.entry("power_ratio", "/inner/power_ratio"),
          column("status"),
          column("warnings"),
          measured("ebn0_db"),
          measured("esn0_db"),
          measured("bits_per_sample"),
          measured("goodput_bits_per_sample"),
          measured("feedback_power_ratio"),
          measured("feedback_noise_variance"),
          measured("replaces_nominal"),
          Map.entry("gain_db", "/inner/gain_db"),
          Map.entry("mean_iterations", "/outer/mean_iterations"),
          Map.entry("fades", "/fades/count"),
          Map.entry("fades_with_errors", "/fades/with_errors"),
          Map.entry("slots_resent", "/slots/resent"),
          Map.entry("nacks_misread", "/harq/nacks_misread"),
          Map.entry("undetected_errors", "/harq/undetected_errors"),
          Map.entry("blocks", "/inner/blocks"),
          Map.entry("block_errors", "/inner/block_errors"),
          Map.entry("block_error_rate_predicted", "/inner/block_error_rate_predicted"));

  /** Those, and then every other count. */
  private static final List<Map.Entry<String, String>> COLUMNS =
      Stream.concat(
              FIRST_COLUMNS.stream(),
              Count.published().stream().map(count -> Map.entry(count.column(), count.pointer())))
          .distinct()
          .toList();

  /** Of live runs. Their Eb/N0 is the measured one, so it stands beside the keys that set it. */
  private static final List<Map.Entry<String, String>> LIVE_COLUMNS =
      Stream.of(
              List.of(measured("ebn0_db")),
              COLUMNS,
              List.of(
                  Map.entry("occupied_bandwidth_hz", "/radio/forward/occupied_bandwidth_hz"),
                  Map.entry("papr_db", "/radio/forward/papr_db"),
                  Map.entry("loop_p50_us", "/latency_us/loop/p50")))
          .flatMap(List::stream)
          .distinct()
          .toList();

  /** Columns keep their places, so these follow either list. */
  private static final List<Map.Entry<String, String>> LAST_COLUMNS =
      List.of(
          column("rho_db"),
          measured("rho_db"),
          Map.entry("block_error_rate", "/inner/block_error_rate"),
          Map.entry("block_error_low", "/inner/block_error_interval/0"),
          Map.entry("block_error_high", "/inner/block_error_interval/1"),
          Map.entry("mean_length", "/inner/mean_length"),
          measured("feedback_uses_ratio"),
          Map.entry("stop_signal", "/slots/stop_signal"));

  private SweepTables() {}

  private static Map.Entry<String, String> column(String name) {
    return Map.entry(name, "/" + name);
  }

  private static Map.Entry<String, String> measured(String name) {
    return Map.entry("measured_" + name, "/measured/" + name);
  }

  static String csv(SweepResult sweep) {
    List<String> header = new ArrayList<>(sweep.varied());
    List<Map.Entry<String, String>> columns =
        new ArrayList<>(sweep.live() ? LIVE_COLUMNS : COLUMNS);
    columns.addAll(LAST_COLUMNS);
    columns.forEach(column -> header.add(column.getKey()));

    header.add("error");
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < sweep.points().size(); i++) {
      ObjectNode result = Json.MAPPER.valueToTree(sweep.points().get(i));
      result.put("warnings", String.join(" ", sweep.points().get(i).warnings()));
      rows.add(csvRow(columns, sweep.sources().get(i).values(sweep.varied()), result, ""));
    }
    JsonNode failed = Json.MAPPER.valueToTree(Map.of("status", Result.Status.FAILED));
    addFailed(sweep, rows, point -> csvRow(columns, point.values(), failed, point.error()));
    return Csv.format(header, rows);
  }

  /** A key that has no value gets an empty cell, which is how readers of CSV know of none. */
  private static List<String> csvRow(
      List<Map.Entry<String, String>> columns,
      Map<String, JsonNode> values,
      JsonNode result,
      String error) {
    List<String> row = new ArrayList<>();
    values.values().forEach(value -> row.add(value.isNull() ? "" : Experiments.show(value)));
    columns.forEach(column -> row.add(result.at(column.getValue()).asText("")));
    row.add(error);
    return row;
  }

  /** Puts a row for each point that failed in its place among those of the others. */
  private static void addFailed(
      SweepResult sweep, List<List<String>> rows, Function<SweepResult.Failed, List<String>> row) {
    for (int i = 0; i < sweep.failed().size(); i++) {
      SweepResult.Failed point = sweep.failed().get(i);
      rows.add(point.pointsBefore() + i, row.apply(point));
    }
  }

  private static List<String> cells(Map<String, JsonNode> values) {
    return values.values().stream()
        .map(Experiments::show)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** The points, then those that were skipped, then why any failed, then every warning. */
  public static String text(SweepResult sweep) {
    List<String> header = new ArrayList<>(sweep.varied());
    boolean measured = sweep.points().stream().anyMatch(point -> point.operatingPoint().measured());
    if (measured) {
      header.add("measured Eb/N0");
    }
    boolean blocks = sweep.points().stream().anyMatch(point -> point.link().onBlocks());
    header.addAll(List.of("frames", "errors", "FER", "95% interval"));
    if (blocks) {
      header.addAll(List.of("block errors", "BLER", "95% interval", "predicted"));
    }
    boolean stops = sweep.points().stream().anyMatch(point -> point.slots().stopSignal() != null);
    if (stops) {
      header.addAll(List.of("mean length", "stop signals"));
    }
    header.addAll(List.of("BER", "rho", "bits/sample", "goodput", ""));
    List<List<String>> rows = new ArrayList<>();

    for (int i = 0; i < sweep.points().size(); i++) {
      Result point = sweep.points().get(i);
      List<String> row = cells(sweep.sources().get(i).values(sweep.varied()));
      OperatingPoint at = point.operatingPoint();
      if (measured) {
        row.add(at.measured() ? String.format(Locale.ROOT, "%.2f dB", at.ebn0Db()) : "nominal");
      }
      row.addAll(
          List.of(
              String.format(Locale.ROOT, "%,d", point.frames()),
              String.format(Locale.ROOT, "%,d", point.frameErrors()),
              rate(point.fer()),
              interval(point.ferInterval())));
      if (blocks) {
        row.addAll(blockCells(point.inner()));
      }
      if (stops) {
        Double length = point.inner().meanLength();
        row.add(length == null ? "-" : String.format(Locale.ROOT, "%.2f", length));
        row.add(Objects.requireNonNullElse(point.slots().stopSignal(), "-"));
      }
      row.addAll(
          List.of(
              rate(point.ber()),
              String.format(Locale.ROOT, "%.2f dB", at.rhoDb()),
              String.format(Locale.ROOT, "%.3f", at.bitsPerSample()),
              String.format(Locale.ROOT, "%.3f", point.measured().goodputBitsPerSample()),
              point.status() == Result.Status.COMPLETED ? "" : "unfinished"));
      rows.add(row);
    }
    addFailed(
        sweep,
        rows,
        point -> {
          List<String> row = cells(point.values());
          row.addAll(Collections.nCopies(header.size() - row.size() - 1, "-"));
          row.add("failed");
          return row;
        });
    rows.add(0, header);
    StringBuilder text = new StringBuilder(Table.format(rows));
    if (!sweep.skipped().isEmpty()) {
      text.append("\nSkipped, after a point with no errors (--all-points runs them):\n");
      skippedByCurve(sweep).forEach(line -> text.append("  ").append(line).append('\n'));
    }
    if (!sweep.failed().isEmpty()) {
      text.append("\nFailed:\n");
      sweep.failed().forEach(point -> text.append("  ").append(point.sentence()).append('\n'));
    }
    sweep.allWarnings().forEach(warning -> text.append("\nWarning: ").append(warning));
    return text.toString().stripTrailing();
  }

  private static List<String> skippedByCurve(SweepResult sweep) {
    String snrKey = CurveKeys.along(sweep.varied()).orElse("");
    Map<String, List<String>> curves = new LinkedHashMap<>();
    for (Map<String, JsonNode> point : sweep.skipped()) {
      Map<String, JsonNode> others = new LinkedHashMap<>(point);
      String snr = String.valueOf(others.remove(snrKey));
      curves.computeIfAbsent(Point.describe(others), unused -> new ArrayList<>()).add(snr);
    }
    return curves.entrySet().stream()
        .map(
            curve ->
                (curve.getKey() + " " + snrKey + "=" + String.join(",", curve.getValue())).strip())
        .toList();
  }

  private static List<String> blockCells(Result.Inner inner) {
    return List.of(
        inner.blockErrors() == null ? "-" : String.format(Locale.ROOT, "%,d", inner.blockErrors()),
        rate(inner.blockErrorRate()),
        interval(inner.blockErrorInterval()),
        rate(inner.blockErrorRatePredicted()));
  }

  private static String interval(@Nullable List<Double> ends) {
    return ends == null ? "-" : rate(ends.get(0)) + " to " + rate(ends.get(1));
  }

  private static String rate(@Nullable Double rate) {
    return rate == null ? "-" : rate == 0 ? "0" : String.format(Locale.ROOT, "%.2e", rate);
  }
}
