// The figures at the top, the tables and the warnings.

import {
  ABSENT, byId, count, decibels, digits, duration, element, interval, rate, scaled, toDb,
} from "./text.js";

const FIGURES = ["snr", "blocks", "fer", "ber", "loop", "slots", "rate"];

export function figure(id, value, notes, bad = false) {
  Object.assign(byId(id), { textContent: value, className: bad ? "bad" : "" });
  byId(`${id}-note`).textContent = notes.filter(Boolean).join("\n");
}

function errors(id, wrong, trials, value, range) {
  if (!range) {
    figure(id, ABSENT, ["not measured"]);
  } else {
    figure(id, wrong ? rate(value) : `< ${rate(range[1])}`, [
      `${count(wrong)} of ${count(trials)}`,
      `95%: ${interval(range)}`,
    ]);
  }
}

function gain({ gain_db: gainDb }) {
  if (gainDb == null) return ABSENT;
  const db = Math.round(100 * gainDb) / 100;
  return (db > 0 ? "+" : "") + decibels(db);
}

/** A setting's Eb/N0 or Es/N0: the measured one, if that is not the nominal. */
function level(setting, key) {
  const { measured } = setting;
  return measured.replaces_nominal ? `${decibels(measured[key])} measured` : decibels(setting[key]);
}

function showHarq({ harq, frames, measured }) {
  byId("harq-card").hidden = !harq;
  if (!harq || !frames) return;
  const shares = harq.frames_by_transmissions.map((each) => `${Math.round((100 * each) / frames)}%`);
  figure("harq", `${digits(measured.goodput_bits_per_sample, 3)} b/sample`, [
    `sent 1 to ${shares.length} times: ${shares.join(" ")}`,
    `${count(harq.nacks_misread)} NACKs and ${count(harq.acks_misread)} ACKs misread`,
  ], harq.nacks_misread > 0);
}

function showBlocks(inner, stopSignal) {
  const predicted = inner.block_error_rate_predicted;
  figure("blocks", rate(inner.block_error_rate), [
    inner.blocks ? `${count(inner.block_errors)} of ${count(inner.blocks)}` : "not measured",
    predicted == null ? "no prediction" : `${rate(predicted)} predicted`,
    stopSignal && inner.mean_length && `${inner.mean_length.toFixed(1)} long, ${stopSignal} stop signals`,
  ]);
}

function showTop({ plan, counts: { result, current } }) {
  const now = current ?? result;
  const { inner } = now;
  figure("snr", decibels(toDb(inner.snr_measured)), [
    inner.snr_predicted == null ? "no prediction" : `${decibels(toDb(inner.snr_predicted))} predicted`,
    inner.gain_db != null && `${gain(inner)} over repetition`,
  ]);
  showBlocks(inner, result.slots.stop_signal);
  errors("fer", now.frame_errors, now.frames, now.fer, now.fer_interval);
  errors("ber", now.bit_errors, now.bits, now.ber, now.ber_interval);
  showHarq(now);

  const { p50, p99, max } = result.latency_us.loop;
  figure("loop", duration(p50), noLoop(plan) ? [noLoop(plan)] : [
    `p99 ${duration(p99)}, max ${duration(max)}`,
    `budget ${duration(plan.loop_budget_us)}${plan.radios ? "" : "; no air time"}`,
  ], p99 > plan.loop_budget_us);

  const { sent, feedback_late: late, forward_lost: out, feedback_lost: back, turns } = result.slots;
  figure("slots", `${count(late)} / ${count(out + back)}`, [
    `of ${count(sent)} sent`,
    plan.adaptive ? `${count(result.slots.resent)} sent again, ${count(result.slots.idle)} idle` : `${count(result.frames_disturbed)} frames disturbed`,
    turns && `turns: ${turns.forward} out, ${turns.feedback} back, ${turns.cycle - turns.forward - turns.feedback} silent`,
  ], late + out + back > 0);

  figure("rate", scaled(result.throughput.samples_per_s, "S/s"), [
    `${scaled(result.throughput.goodput_bits_per_s, "b/s")} ${result.traffic || result.pipe ? "with padding" : "of goodput"}`,
    `${count(result.frames_late)} frames late, ${count(result.frames_dropped)} dropped`,
  ], result.frames_late + result.frames_dropped > 0);
}

/** Why a link has no loop latency, or null if it has one. */
export function noLoop(plan) {
  if (plan.rounds === 1 && !plan.adaptive) return "open loop: no feedback is needed";
  return plan.realtime ? null : "not measured on the virtual clock";
}

function row(tag, cells, className = "") {
  const made = element("tr", "", className);
  made.append(...cells.map((cell) => (cell instanceof Node ? cell : element(tag, cell))));
  return made;
}

function processState({ present, process }, { status: { phase }, over }) {
  if (!present) return process ? "gone" : "awaited";
  if (over) return phase === "lost" ? "unknown" : "stopped";
  return phase === "waiting" ? "ready" : phase;
}

function showProcesses(state) {
  const rows = state.seats.map((seat) => {
    const word = processState(seat, state);
    const { process } = seat;
    const where = element("td", process ? `${process.pid} on ${process.host}` : "");
    where.title = process ? `${process.host}\n${process.jvm}\n${process.processor}` : "";
    return row("td", [seat.role, element("td", word, word), where]);
  });
  byId("processes").replaceChildren(...rows);
}

/** An outside medium has no setting to show, so its measurements take the controls' place. */
function showMedium({ plan, counts }) {
  byId("controls").hidden = plan.outside;
  byId("medium-card").hidden = !plan.outside;
  if (!plan.outside || !counts) return;
  const { measured, radio } = counts.result;
  const both = (label, text) => row("td", [label, text(radio.forward), text(radio.feedback)]);
  const fixed = (value, unit) => (value == null ? ABSENT : `${value.toFixed(1)} ${unit}`);
  const tally = (value) => (value == null ? ABSENT : count(value));
  const rows = [
    row("th", ["", "Forward", "Feedback"]),
    row("td", ["Es/N0, and σ²", decibels(measured.esn0_db), measured.feedback_noise_variance == null ? ABSENT : digits(measured.feedback_noise_variance, 3)]),
    both("Offset", ({ frequency_offset_hz: hz }) => fixed(hz == null ? null : hz / 1e3, "kHz")),
    both("Relocks", (path) => tally(path.relocks)),
  ];
  const ofRadios = [
    both("Level", (path) => fixed(path.level_dbfs, "dBFS")),
    both("Noise", (path) => fixed(path.noise_dbfs, "dBFS")),
    both("Overflows", (path) => tally(path.overflows)),
    both("Underflows", (path) => tally(path.underflows)),
    both("Late bursts", (path) => tally(path.late_bursts)),
  ];
  byId("medium").replaceChildren(...rows, ...(plan.radios ? ofRadios : []));
}

/** The columns about the inner code, and a setting's cells in them. */
function innerColumns(plan) {
  return plan.on_blocks
    ? [["Block errors", "Predicted"], (inner) => [rate(inner.block_error_rate), rate(inner.block_error_rate_predicted)]]
    : [["SNR", "Predicted", "Gain"], (inner) => [decibels(toDb(inner.snr_measured)), decibels(toDb(inner.snr_predicted)), gain(inner)]];
}

function showSettings({ plan, counts: { result, current } }) {
  const [innerNames, innerCells] = innerColumns(plan);
  const settings = result.tuning?.settings ?? [];
  byId("by-setting").hidden = settings.length < 2;
  const header = [
    "Eb/N0", "Es/N0", "Feedback", "σ²", ...innerNames, "Frames", "Wrong",
    "Disturbed", "FER (95%)", "BER",
  ];
  const rows = settings.map((each) => row("td", [
    level(each, "ebn0_db"),
    level(each, "esn0_db"),
    each.feedback_on ? "on" : "off",
    digits(each.noise_variance, 4),
    ...innerCells(each.inner),
    count(each.frames),
    count(each.frame_errors),
    count(each.frames_disturbed),
    `${rate(each.fer)} (${interval(each.fer_interval)})`,
    rate(each.ber),
  ], each.visits[0].first_frame === current.visits[0].first_frame ? "current" : ""));
  byId("settings").replaceChildren(row("th", header), ...rows);
}

export function showFigures(state) {
  showProcesses(state);
  showMedium(state);
  if (!state.counts) {
    FIGURES.forEach((id) => figure(id, ABSENT, []));
    return;
  }
  showTop(state);
  showSettings(state);
  byId("warnings").replaceChildren(...state.counts.result.warnings.map((text) => element("li", text)));
}
