// Numbers as the page shows them. Text only ever enters the page through textContent.

export const ABSENT = "–";

export const byId = (id) => document.getElementById(id);

export function element(tag, text = "", className = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  made.className = className;
  return made;
}

export const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

export const toDb = (ratio) => (ratio == null ? null : 10 * Math.log10(ratio));

export const decibels = (db) => (db == null ? ABSENT : `${db.toFixed(2).replace("-", "−")} dB`);

export const count = (value) => value.toLocaleString("en-US");

export const digits = (value, most = 3) => String(Number(value.toPrecision(most)));

export function rate(value) {
  if (value == null) return ABSENT;
  return value === 0 || value >= 0.01 ? digits(value) : value.toExponential(1);
}

export const interval = (range) => (range ? `${rate(range[0])} to ${rate(range[1])}` : ABSENT);

export function duration(micros) {
  if (micros == null) return ABSENT;
  return micros < 1000 ? `${micros.toFixed(0)}\u00a0µs` : `${digits(micros / 1000)}\u00a0ms`;
}

export function scaled(value, unit) {
  if (value == null) return ABSENT;
  const [factor, prefix] = value >= 999500 ? [1e6, "M"] : value >= 1000 ? [1e3, "k"] : [1, ""];
  return `${(value / factor).toFixed(value / factor < 100 ? 2 : 0)} ${prefix}${unit}`;
}
