// What the users of a live link get: datagrams, or a pipe. The rates count their own bits alone.

import { figure } from "./figures.js";
import { broken, draw, line } from "./plots.js";
import { byId, count, duration, scaled } from "./text.js";

const ROW_SECONDS = 0.1;

/** A rate over fewer rows would show single datagrams. */
const STEP_ROWS = 5;

const FROM_ZERO = { range: (_, __, high) => [0, high ? 1.1 * high : 1] };

/** The rows in runs of about half a second. The virtual clock shows only a selection of its rows. */
function steps({ plan, rows }) {
  if (!plan.realtime) return rows.map((row) => ({ from: row.time_s, seconds: ROW_SECONDS, rows: [row] }));
  const place = (row) => Math.floor(Math.round(row.time_s / ROW_SECONDS) / STEP_ROWS);
  const starts = rows.flatMap((row, i) => (i === 0 || place(row) !== place(rows[i - 1]) ? [i] : []));
  return starts.slice(1).map((end, i) => {
    const from = rows[starts[i]].time_s;
    return { from, seconds: rows[end].time_s - from, rows: rows.slice(starts[i], end) };
  });
}

const bitRate = ({ seconds, rows }, field) =>
  (8 * rows.reduce((sum, row) => sum + row.traffic[field], 0)) / seconds;

function showDatagrams(traffic, rows) {
  figure("delivered", count(traffic.delivered), [
    `of ${count(traffic.offered)} datagrams offered`,
    `${count(traffic.in_flight)} on their way`,
  ]);
  figure("losses", `${count(traffic.lost)} / ${count(traffic.dropped)}`, [
    "on the air / from the queue",
  ], traffic.lost + traffic.dropped > 0);
  const { p50, p99, max } = traffic.delay_us;
  figure("delay", duration(p50), [`p99 ${duration(p99)}, max ${duration(max)}`, "from socket to socket"]);

  const millis = (field) => rows.map((row) => (row.traffic[field] == null ? null : row.traffic[field] / 1000));
  draw("delay-plot", [rows.map((row) => row.time_s), millis("delay_mean_us"), millis("delay_max_us")], () => ({
    y: FROM_ZERO,
    yAxis: { size: 48 },
    series: [broken("mean", "blue"), broken("greatest", "green", { width: 1 })],
  }));
}

export function showTraffic(state) {
  const { traffic, pipe, throughput } = state.counts?.result ?? {};
  byId("traffic").hidden = !traffic && !pipe;
  if (!traffic && !pipe) return;
  document.querySelectorAll(".of-datagrams").forEach((card) => (card.hidden = !traffic));

  const all = steps(state);
  const mean = traffic ? traffic.goodput_bits_per_s : throughput.seconds && (8 * pipe.bytes) / throughput.seconds;
  const now = state.plan.realtime && all.length > 0 && !state.over && bitRate(all.at(-1), "bytes_delivered");
  figure("goodput", scaled(now === false ? mean : now, "b/s"), [
    now === false ? "on average" : `now; ${scaled(mean, "b/s")} on average`,
    traffic?.max_bits_per_s && `the link's rate is ${scaled(traffic.max_bits_per_s, "b/s")}`,
  ]);
  if (traffic) {
    showDatagrams(traffic, state.rows);
  } else {
    figure("delivered", `${count(pipe.bytes)} bytes`, [
      pipe.sha256 ? "the whole stream" : "in order",
      `acknowledged over the ${pipe.acknowledgements}`,
    ]);
  }

  const fields = traffic ? ["bytes_delivered", "bytes_offered"] : ["bytes_delivered"];
  const paths = uPlot.paths.stepped({ align: 1 });
  draw("traffic-plot", [
    all.map((step) => step.from), ...fields.map((field) => all.map((step) => bitRate(step, field) / 1000)),
  ], () => ({
    y: FROM_ZERO,
    yAxis: { size: 48 },
    series: [line("delivered", "blue", { paths, width: 2 }), line("offered", "orange", { paths, width: 1 })].slice(0, fields.length),
  }));
}
