package backchannel.experiment.result;

import static backchannel.experiment.result.SummaryLines.format;
import static backchannel.experiment.result.SummaryLines.formatOr;

/** What the users of a live link got. Its rates count their own bits, and no padding. */
final class TrafficSummary {
  private TrafficSummary() {}

  static void add(Result result, SummaryLines lines) {
    Result.Traffic traffic = result.traffic();
    if (traffic == null) {
      lines.add(
          "Traffic",
          "%sb/s of goodput, over %.1f s",
          StreamSummary.scaled(result.userBitsPerS()),
          result.throughput().seconds());
      return;
    }
    String rest =
        traffic.inFlight() == 0 ? "" : format(", %d still on their way", traffic.inFlight());
    lines.add(
        "Datagrams",
        "%d offered: %d delivered, %d lost on the air, %d dropped from the queue%s",
        traffic.offered(),
        traffic.delivered(),
        traffic.lost(),
        traffic.dropped(),
        rest);
    lines.add(
        "Traffic",
        "%s%s%s",
        formatOr(
            "none delivered", "%sb/s of goodput", StreamSummary.scaled(traffic.goodputBitsPerS())),
        format(", %sb/s offered", StreamSummary.scaled(traffic.offeredBitsPerS())),
        format("; the link's rate is %sb/s", StreamSummary.scaled(traffic.maxBitsPerS())));
    lines.add("Delay", "%s", StreamSummary.percentiles(traffic.delayUs()));
  }

  /** The start of a line of progress, or nothing. */
  static String brief(Result result) {
    Result.Traffic traffic = result.traffic();
    String rate = format(", %sb/s", StreamSummary.scaled(result.userBitsPerS()));
    if (traffic == null) {
      return result.pipe() == null ? "" : format("%d bytes%s; ", result.pipe().bytes(), rate);
    }
    return format(
        "%d offered, %d delivered, %d lost, %d dropped%s%s; ",
        traffic.offered(),
        traffic.delivered(),
        traffic.lost(),
        traffic.dropped(),
        rate,
        format(", delay %s", StreamSummary.time(traffic.delayUs().p50())));
  }
}
