package backchannel.lab.report;

import backchannel.experiment.Experiment;
import backchannel.lab.report.Timeline.Column;
import java.util.List;

/** What the users of a live link got: a table, and each run's traffic over time. */
final class TrafficPlots {
  private static final Axis TIME = Axis.linear("time_s", "Time (s)").from(0);

  private TrafficPlots() {}

  static void add(Page page, List<SavedResults> runs) {
    List<SavedResults> live = runs.stream().filter(run -> run.results().get(0).live()).toList();
    if (live.isEmpty()) {
      return;
    }
    page.heading("Traffic");
    Tables.addTraffic(page, live);
    for (SavedResults run : live) {
      boolean alone = runs.size() == 1;
      addTimeline(
          page, run, alone ? "" : "-" + (runs.indexOf(run) + 1), alone ? "" : " in " + run.name());
    }
    page.heading("The link");
  }

  private static void addTimeline(Page page, SavedResults run, String suffix, String where) {
    Timeline timeline = new Timeline(run.folder().resolve("timeline.csv"));
    boolean virtual = run.results().get(0).link().clock() == Experiment.ClockKind.VIRTUAL;
    List<Series> rates =
        timeline.rates(Byte.SIZE / 1e3, Column.BYTES_DELIVERED, Column.BYTES_OFFERED);
    if (!rates.isEmpty()) {
      page.plot(
          new Plot(
              "traffic-timeline" + suffix,
              "Traffic" + where,
              TIME,
              Axis.linear("rate_kbps", "Rate (kb/s)").from(0),
              rates),
          "The users' own bits, with no padding. Each step is a mean."
              + (virtual
                  ? " The time is that of the samples, which stands still while there is nothing to send."
                  : ""));
    }
    List<Series> delay = timeline.values(1e-3, Column.DELAY_MEAN, Column.DELAY_MAX);
    if (!delay.isEmpty()) {
      page.plot(
          new Plot(
              "delay-timeline" + suffix,
              "Delay of datagrams" + where,
              TIME,
              Axis.linear("delay_ms", "Delay (ms)").from(0),
              delay),
          "From socket to socket. " + timeline.resolution());
    }
  }
}
