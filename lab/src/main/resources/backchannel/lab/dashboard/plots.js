// The plots. Time is the stream's own, in seconds of samples.

import { noLoop } from "./figures.js";
import { byId, colour, digits, element, toDb } from "./text.js";

const HEIGHT = 170;
const DASH = [5, 4];
const LEAST_SECONDS = 10;

/** The most that a spectrum spans. An idle transmitter's silence lies far below. */
const SPECTRUM_DB = 70;

const charts = new Map();

export const line = (label, ink, more = {}) => ({
  label, stroke: () => colour(ink), width: 1.5, points: { show: false }, ...more,
});

/** A line that breaks where nothing was measured, with a dot for each value that stands alone. */
export const broken = (label, ink, more = {}) => line(label, ink, {
  points: {
    show: false,
    size: 4,
    width: 0,
    fill: () => colour(ink),
    filter: ({ data }, series) =>
      data[series].flatMap((value, i, all) => (value != null && all[i - 1] == null && all[i + 1] == null ? [i] : [])),
  },
  ...more,
});

const axis = (more) => ({
  stroke: () => colour("faint"),
  grid: { stroke: () => colour("line"), width: 1 },
  ticks: { show: false },
  font: "11px system-ui, sans-serif",
  gap: 4,
  ...more,
});

const labels = (format) => (_, ticks) => ticks.map((tick) => (tick == null ? "" : format(tick)));

const TIME = {
  scale: { time: false, range: (_, low, high) => [low ?? 0, Math.max(high, low + LEAST_SECONDS)] },
  label: (seconds) => `${digits(seconds, 7)} s`,
};

/** A linear scale with at least this much room above and below its data. */
const padded = (room) => ({
  range: (_, low, high) => (low == null ? [0, 1] : [Math.floor(low - room), Math.ceil(high + room)]),
});

const DECADES = {
  distr: 3,
  range: (_, low) => [Math.min(0.01, 10 ** Math.floor(Math.log10(low > 0 ? low : 1e-3))), 1],
};

export function draw(id, data, options) {
  const holder = byId(id);
  if (!charts.has(id)) {
    const { x = TIME, height = HEIGHT, y, yAxis, series, bands } = options();
    charts.set(id, new uPlot({
      width: holder.clientWidth,
      height,
      padding: [8, 14, 0, 0],
      cursor: { show: false },
      legend: { live: false },
      scales: { x: x.scale, y },
      axes: [axis({ size: 22, space: 60, values: labels(x.label) }), axis({ size: 38, space: 24, ...yAxis })],
      series: [{}, ...series],
      bands,
    }, data, holder));
  }
  const chart = charts.get(id);
  if (chart.width !== holder.clientWidth) chart.setSize({ width: holder.clientWidth, height: chart.height });
  chart.setData(data);
}

/** The predicted SNR in dB as a function of time, which steps where the setting changed. */
function prediction(result) {
  const steps = (result?.tuning?.settings ?? [])
    .flatMap(({ visits, inner }) => visits.map(({ time_s: from }) => ({ from, inner })))
    .sort((a, b) => b.from - a.from);
  // A row stands for the 100 ms that follow its time.
  return (time) => toDb((steps.find(({ from }) => from <= time + 0.05) ?? result)?.inner.snr_predicted);
}

function drawSnr({ rows, counts }) {
  const times = rows.map((row) => row.time_s);
  draw("snr-plot", [times, rows.map((row) => row.snr_measured_db), times.map(prediction(counts?.result))], () => ({
    y: padded(0.3),
    series: [broken("measured", "blue"), line("predicted", "orange", { dash: DASH })],
  }));
}

function drawPowers({ plan, counts }) {
  const { inner, measured } = counts?.current ?? counts?.result ?? {};
  const rounds = Array.from({ length: plan.rounds }, (_, round) => round + 1);
  draw("power-plot", [rounds, rounds.map((round) => inner?.power_by_round?.[round - 1] ?? null)], () => ({
    height: 260,
    x: {
      scale: { time: false, range: [0.4, plan.rounds + 0.6] },
      label: (tick) => (Number.isInteger(tick) ? String(tick) : ""),
    },
    y: { range: (_, __, high) => [0, 1.2 * Math.max(1, high ?? 1)] },
    series: [line("mean power of a value", "blue", { fill: () => colour("band"), paths: uPlot.paths.bars({ size: [0.7] }) })],
  }));
  const back = measured?.feedback_power_ratio;
  byId("power-note").textContent = inner?.power_ratio == null || back == null
    ? ""
    : `In all, ${inner.power_ratio.toFixed(3)} of the power allowed, and ${back.toFixed(3)} of an echo's on the way back.`;
}

function drawErrors({ rates }) {
  const known = rates.filter((point) => point.fer_interval);
  const least = Math.min(1, ...known.flatMap((p) => [p.fer_interval[0], p.fer_interval[1], p.ber]).filter(Boolean));
  // A logarithmic axis has no zero, so an interval that reaches it is drawn to the axis's foot.
  const foot = DECADES.range(null, least)[0];
  const column = (pick) => known.map((point) => pick(point) || null);
  draw("error-plot", [
    known.map((point) => point.time_s),
    column((point) => point.fer),
    column((point) => point.fer_interval[1]),
    column((point) => point.fer_interval[0] || foot),
    column((point) => point.ber),
  ], () => ({
    y: DECADES,
    yAxis: {
      splits: (_, __, low) => {
        const decades = Math.round(-Math.log10(low));
        const step = decades > 6 ? 2 : 1;
        return Array.from({ length: Math.floor(decades / step) + 1 }, (___, i) => 10 ** (-i * step)).reverse();
      },
      filter: (_, ticks) => ticks,
      values: labels((tick) => (tick === 1 ? "1" : tick.toExponential(0))),
    },
    series: [
      line("frames", "blue"),
      line("95% interval", "band"),
      line("", "band", { class: "unlisted" }),
      line("bits", "green"),
    ],
    bands: [{ series: [2, 3], fill: () => colour("band") }],
  }));
}

function drawLoop({ plan, rows }) {
  if (noLoop(plan)) {
    byId("loop-plot").replaceChildren(element("p", noLoop(plan), "note"));
    return;
  }
  const millis = (name) => rows.map((row) => (row[name] == null ? null : row[name] / 1000));
  const budget = plan.loop_budget_us / 1000;
  draw("loop-plot", [
    rows.map((row) => row.time_s), millis("loop_p50_us"), millis("loop_max_us"), rows.map(() => budget),
  ], () => ({
    y: { range: (_, __, high) => [0, 1.1 * Math.max(high, budget)] },
    series: [
      broken("median", "blue"),
      broken("greatest", "green", { width: 1 }),
      line("budget", "orange", { dash: DASH }),
    ],
  }));
}

function drawSpectrum({ plan, forward_in: sent, forward_out: received, feedback_out: back }) {
  const bins = sent?.length ?? 0;
  const hertz = Array.from({ length: bins }, (_, i) => (i / bins - 0.5) * plan.sample_rate);
  const [factor, unit] = plan.sample_rate >= 4e6 ? [1e6, "MHz"] : plan.sample_rate >= 4e3 ? [1e3, "kHz"] : [1, "Hz"];
  const trace = (levels) => hertz.map((_, i) => levels?.[i] ?? null);
  draw("spectrum-plot", [hertz, trace(sent), trace(received), trace(back)], () => ({
    x: {
      scale: { time: false, range: [-plan.sample_rate / 2, plan.sample_rate / 2] },
      label: (tick) => (tick ? digits(tick / factor, 6) : `0 ${unit}`),
    },
    y: {
      range: (_, low, high) =>
        low == null ? [-10, 10] : [5 * Math.floor(Math.max(low, high - SPECTRUM_DB) / 5 - 0.4), 5 * Math.ceil(high / 5 + 0.2)],
    },
    series: [line("sent", "green"), line("received", "blue"), line("fed back", "orange", { width: 1 })],
  }));
}

/** The gain of these taps, at a frequency over the symbol rate. */
function gainDb(taps, frequency) {
  let [re, im] = [0, 0];
  taps.forEach(([tapRe, tapIm], delay) => {
    const angle = -2 * Math.PI * frequency * delay;
    re += tapRe * Math.cos(angle) - tapIm * Math.sin(angle);
    im += tapRe * Math.sin(angle) + tapIm * Math.cos(angle);
  });
  return Math.max(-40, toDb(re * re + im * im));
}

function drawResponse({ counts }) {
  const { forward, feedback } = counts?.result.radio ?? {};
  byId("response").hidden = !forward?.equalizer;
  if (!forward?.equalizer) return;
  const frequencies = Array.from({ length: 101 }, (_, i) => i / 100 - 0.5);
  const trace = ({ response }) => frequencies.map((frequency) => (response ? gainDb(response, frequency) : null));
  draw("response-plot", [frequencies, trace(forward.equalizer), trace(feedback.equalizer)], () => ({
    x: { scale: { time: false, range: [-0.5, 0.5] }, label: (tick) => (tick ? digits(tick) : "0 × symbol rate") },
    y: padded(0.5),
    series: [line("forward", "blue"), line("feedback", "orange")],
  }));
}

export function drawPlots(state) {
  drawResponse(state);
  (state.plan.on_blocks ? drawPowers : drawSnr)(state);
  drawErrors(state);
  drawLoop(state);
  drawSpectrum(state);
}
