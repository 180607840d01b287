package backchannel.lab.bench;

import backchannel.experiment.document.Json;
import backchannel.experiment.result.LatencyRow;
import backchannel.experiment.result.Result;
import backchannel.experiment.store.ResultFolder;
import backchannel.lab.report.Axis;
import backchannel.lab.report.Page;
import backchannel.lab.report.Plot;
import backchannel.lab.report.Series;
import backchannel.lab.report.Text;
import backchannel.lab.text.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A bench's figures as tables, for the terminal and for the report. */
public final class BenchReport {
  private final BenchResult bench;

  /** Each table by its title, with its header as its first row. */
  private final Map<String, List<List<String>>> tables = new LinkedHashMap<>();

  public BenchReport(BenchResult bench) {
    this.bench = bench;
    loop();
    throughput();
    Map<String, BenchResult.Link> links = links();
    threads(links);
    links.forEach((name, link) -> profile(name, link.cpuNsPerSample()));
    decoders();
  }

  private void loop() {
    Result.Percentiles loop = bench.loopUs();
    if (loop != null) {
      tables.put(
          "Loop latency at 1 MS/s, with no emulated delay and no air time",
          List.of(
              List.of("p50 (µs)", "p99 (µs)", "p99.9 (µs)", "max (µs)", "least stream.margin (ms)"),
              List.of(
                  Text.number(loop.p50()),
                  Text.number(loop.p99()),
                  Text.number(loop.p999()),
                  Text.number(loop.max()),
                  Text.number(bench.leastMarginUs(), 1e3))));
    }
  }

  private void throughput() {
    if (bench.samplesPerS() != null) {
      tables.put(
          "Throughput of three processes, with full coding",
          List.of(
              List.of("virtual clock (MS/s)", "real time (MS/s)"),
              List.of(
                  Text.number(bench.samplesPerS(), 1e6),
                  Text.number(bench.realtimeSamplesPerS(), 1e6))));
    }
  }

  /** The default link and the workloads, as far as they were profiled. */
  private Map<String, BenchResult.Link> links() {
    Map<String, BenchResult.Link> links = new LinkedHashMap<>();
    if (bench.samplesPerS() != null
        && bench.cpuNsPerSample() != null
        && bench.threadNsPerSample() != null) {
      links.put(
          "default",
          new BenchResult.Link(
              bench.samplesPerS(), bench.cpuNsPerSample(), bench.threadNsPerSample()));
    }
    links.putAll(Objects.requireNonNullElse(bench.workloads(), Map.of()));
    return links;
  }

  private void threads(Map<String, BenchResult.Link> links) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of("link", "MS/s", "all threads (ns a sample)", "busiest thread", "its share of all"));
    links.forEach(
        (name, link) -> {
          Map<String, Double> nanos = new LinkedHashMap<>();
          link.threadNsPerSample()
              .forEach(
                  (role, threads) ->
                      threads.forEach((thread, time) -> nanos.put(role + ": " + thread, time)));
          double all = nanos.values().stream().mapToDouble(Double::doubleValue).sum();
          var busiest = nanos.entrySet().stream().max(Map.Entry.comparingByValue());
          rows.add(
              List.of(
                  name,
                  Text.number(link.samplesPerS(), 1e6),
                  Text.hundredths(all),
                  busiest.map(Map.Entry::getKey).orElse(""),
                  busiest.map(most -> Math.round(100 * most.getValue() / all) + "%").orElse("")));
        });
    if (!links.isEmpty()) {
      tables.put("Links on the virtual clock, and how their work is shared", rows);
    }
  }

  private void profile(String link, Map<String, Map<String, Double>> profiles) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("activity", List.copyOf(profiles.keySet())));
    for (String activity :
        profiles.values().stream()
            .flatMap(times -> times.keySet().stream())
            .collect(Collectors.toCollection(TreeSet::new))) {
      rows.add(
          row(
              activity,
              profiles.values().stream()
                  .map(times -> Text.hundredths(times.get(activity)))
                  .toList()));
    }
    rows.add(
        row(
            "all",
            profiles.values().stream()
                .map(
                    times ->
                        Text.hundredths(
                            times.values().stream().mapToDouble(Double::doubleValue).sum()))
                .toList()));
    tables.put("Processor time of the " + link + " link, in nanoseconds a sample", rows);
  }

  private void decoders() {
    Map<String, BenchResult.Decoder> decoders = bench.decoders();
    if (decoders == null) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("code", "Eb/N0 (dB)", "default (Mb/s)", "FER", "10 iterations (Mb/s)", "FER"));
    decoders.forEach(
        (name, of) ->
            rows.add(
                List.of(
                    name,
                    Text.number(of.ebn0Db()),
                    Text.number(of.infoBitsPerS(), 1e6),
                    Text.number(of.fer()),
                    Text.number(of.fixedInfoBitsPerS(), 1e6),
                    Text.number(of.fixedFer()))));
    tables.put("Decoders on one core of the machine that ran this command", rows);
  }

  private static List<String> row(String first, List<String> rest) {
    List<String> row = new ArrayList<>(List.of(first));
    row.addAll(rest);
    return row;
  }

  public String text() {
    return tables.entrySet().stream()
        .map(table -> table.getKey() + "\n" + Table.format(table.getValue()))
        .collect(Collectors.joining("\n"));
  }

  /** Saves bench.json and the page. */
  public void write(Path folder) {
    ResultFolder.write(folder.resolve("bench.json"), Json.pretty(bench) + "\n");
    Page page =
        new Page("Bench")
            .paragraph(
                "backchannel "
                    + bench.environment().version()
                    + ", "
                    + bench.environment().startTime());
    if (bench.status() != Result.Status.COMPLETED) {
      page.warning(bench.error() == null ? "The bench was interrupted." : bench.error());
    }
    tables.forEach(
        (title, rows) -> page.heading(title).table(rows.get(0), rows.subList(1, rows.size())));
    List<LatencyRow> curve = bench.loopByPercentile();
    if (curve != null) {
      List<Series.Point> points = new ArrayList<>();
      for (LatencyRow row : curve) {
        if (row.loopUs() != null) {
          points.add(new Series.Point(row.percentile(), row.loopUs()));
        }
      }
      page.plot(
          new Plot(
              "loop-latency",
              "Loop latency",
              Axis.percentile(),
              Axis.log("loop_us", "Latency (µs)"),
              List.of(Series.curve("no emulated delay", points))),
          "From when a slot is due to leave until its feedback is back.");
    }
    page.heading("Machines")
        .table(
            List.of("process", "host", "processor", "JVM"),
            bench.processes().entrySet().stream()
                .map(
                    role ->
                        List.of(
                            role.getKey(),
                            role.getValue().host(),
                            role.getValue().processor(),
                            role.getValue().jvm()))
                .toList());
    page.write(folder);
  }
}
