// One frame's symbols, as the receiver would estimate them if it stopped after each round.

import { byId, colour, decibels, element } from "./text.js";

/** The farthest that any modulation's point lies along an axis. */
const WIDEST_POINT = 1.7;

function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const view = new DataView(bytes.buffer);
  return Float32Array.from({ length: bytes.length / 4 }, (_, i) => view.getFloat32(4 * i));
}

/** Half the width of every panel: room for the last round's cloud, in steps that seldom change. */
function reach(plan, rounds) {
  const widest = plan.ideal.length ? Math.max(...plan.ideal) : WIDEST_POINT;
  const deviation = 10 ** (-(rounds.at(-1)?.snr_db ?? 6) / 20);
  return Math.ceil(2 * (widest + Math.max(0.4, 3.5 * deviation))) / 2;
}

function paint(canvas, plan, values, half, ink) {
  const size = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.width = canvas.height = size;
  const pen = canvas.getContext("2d");
  const place = (value) => (size / 2) * (1 + value / half);
  pen.fillStyle = ink.line;
  pen.fillRect(0, Math.floor(size / 2), size, devicePixelRatio);
  pen.fillRect(Math.floor(size / 2), 0, devicePixelRatio, size);

  const flat = plan.dimensions === 1;
  const radius = Math.max(devicePixelRatio * 0.8, size / 170);
  pen.fillStyle = ink.blue;
  pen.globalAlpha = 0.55;
  for (let i = 0; i < values.length; i += plan.dimensions) {
    const y = flat ? size * (0.1 + (0.8 * i) / values.length) : place(-values[i + 1]);
    pen.beginPath();
    pen.arc(place(values[i]), y, radius, 0, 2 * Math.PI);
    pen.fill();
  }

  const arm = size / (20 + 10 * Math.sqrt(plan.ideal.length));
  pen.globalAlpha = 1;
  pen.strokeStyle = ink.orange;
  pen.lineWidth = Math.max(1, Math.min(arm / 3, 2 * devicePixelRatio));
  pen.beginPath();
  for (let i = 0; i < plan.ideal.length; i += plan.dimensions) {
    const [x, y] = [place(plan.ideal[i]), flat ? size / 2 : place(-plan.ideal[i + 1])];
    pen.moveTo(x - arm, y);
    pen.lineTo(x + arm, y);
    pen.moveTo(x, y - arm);
    pen.lineTo(x, y + arm);
  }
  pen.stroke();
}

function addPanels(holder, rounds) {
  holder.style.setProperty("--rounds", rounds);
  holder.classList.toggle("many", rounds > 8);
  for (let round = 1; round <= rounds; round++) {
    const canvas = element("canvas");
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", `Constellation after round ${round}`);
    const caption = element("figcaption");
    caption.append(element("b", `Round ${round}`), element("span"));
    holder.appendChild(element("figure")).append(canvas, caption);
  }
}

export function drawConstellation({ plan, constellation, status }) {
  const holder = byId("rounds");
  if (!holder.children.length) addPanels(holder, plan.rounds);
  const rounds = constellation?.rounds ?? [];
  const half = reach(plan, rounds);
  const ink = { line: colour("line"), blue: colour("blue"), orange: colour("orange") };
  [...holder.children].forEach((panel, index) => {
    const round = rounds[index];
    paint(panel.firstChild, plan, unpack(round?.values ?? ""), half, ink);
    panel.querySelector("span").textContent = round?.lost ? "lost" : decibels(round?.snr_db);
  });
  const spread = plan.dimensions === 1 ? " BPSK has no Q, so its symbols are spread out by time." : "";
  const stale = status.phase === "idle" && rounds.length ? " They are from before the pause." : "";
  byId("rounds-note").textContent =
    constellation?.fault ??
    `The same symbols in each panel, from −${half} to ${half}, with the SNR that the decoder expects.${spread}${stale}`;
}
