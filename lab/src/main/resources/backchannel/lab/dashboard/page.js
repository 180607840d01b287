// Keeps the connection to the channel, and the state that the other modules draw.

import { drawConstellation } from "./constellation.js";
import { listenToControls, showControls } from "./controls.js";
import { showFigures } from "./figures.js";
import { drawPlots } from "./plots.js";
import { byId } from "./text.js";
import { showTraffic } from "./traffic.js";

const MOST_POINTS = { rows: 600, rates: 120 };
const SILENCE_MILLIS = 5000;
const PHASES = {
  waiting: "Waiting for the ends",
  warming: "Warming up",
  starting: "Starting",
  running: "Running",
  idle: "Idle",
  unlocked: "No lock",
  completed: "Completed",
  interrupted: "Interrupted",
  failed: "Failed",
  lost: "Disconnected",
};
const ENDINGS = {
  completed: "The run has ended.",
  interrupted: "The run has ended: it was stopped early.",
  failed: "The run has ended: it failed.",
  lost: "The connection to the channel is lost.",
};

const state = { rows: [], rates: [] };
let socket;
let framePending = false;
let silence;

function send(request) {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(request));
}

// Takes a token, or an address that ends in one.
function connect(given) {
  const token = given.split("#token=").pop().trim().normalize();
  const address = new URL("live", location.href);
  address.protocol = address.protocol.replace("http", "ws");
  const opened = (socket = new WebSocket(address));
  opened.onmessage = ({ data }) => {
    const update = JSON.parse(data);
    if (!update.challenge) {
      absorb(update);
    } else if (token) {
      send({ proof: sha256.hmac(`backchannel ${token}`, `dashboard ${update.challenge}`) });
    } else {
      opened.onclose = null;
      opened.close();
      askForToken("");
    }
  };
  opened.onclose = ({ reason }) => {
    if (!state.status && token && reason) {
      askForToken(reason);
    } else if (!state.over) {
      absorb({ status: { phase: "lost", error: reason } });
    }
  };
}

function askForToken(complaint) {
  byId("phase").textContent = "Needs a token";
  notice(complaint, "");
  byId("sign-in").hidden = false;
  byId("token").focus();
}

function notice(text, kind) {
  Object.assign(byId("notice"), { textContent: text, className: kind, hidden: !text });
}

function absorb(update) {
  for (const [name, value] of Object.entries(update)) {
    state[name] = name in MOST_POINTS ? [...state[name], ...value].slice(-MOST_POINTS[name]) : value;
  }
  clearTimeout(silence);
  state.over = state.status.phase in ENDINGS;
  showStatus();
  redraw();
}

function showStatus() {
  const { fraction, error } = state.status;
  const diagnoses = state.unlocked ?? [];
  const phase = diagnoses.length > 0 && !state.over ? "unlocked" : state.status.phase;
  const share = fraction >= 0.005 ? `, ${Math.floor(100 * fraction)}%` : "";
  Object.assign(byId("phase"), { textContent: PHASES[phase] + share, className: phase });
  document.title = `${PHASES[phase]} · backchannel`;
  const last = state.counts ? "This is its last picture." : "";
  const ending = [ENDINGS[phase], error, last].filter(Boolean).join(" ");
  notice(state.over ? ending : diagnoses.join("\n"), phase);
}

// A frozen channel or a split network closes nothing, and the last picture would pass for live.
function watchForSilence() {
  clearTimeout(silence);
  if (!["running", "idle"].includes(state.status.phase)) return;
  silence = setTimeout(() => {
    Object.assign(byId("phase"), { textContent: "Not answering", className: "lost" });
  }, SILENCE_MILLIS);
}

// The next update is asked for only once this one is drawn. A hidden tab gets no animation frames,
// so it asks for nothing.
function redraw() {
  if (framePending || !state.status) return;
  framePending = true;
  requestAnimationFrame(() => {
    framePending = false;
    send({ next: true });
    watchForSilence();
    if (!state.plan) return;
    document.querySelector("main").hidden = false;
    byId("title").textContent = state.plan.title;
    document.querySelector("main").className = state.plan.on_blocks ? "on-blocks" : "on-symbols";
    showTraffic(state);
    showFigures(state);
    showControls(state);
    if (!state.plan.on_blocks) drawConstellation(state);
    drawPlots(state);
  });
}

byId("sign-in").onsubmit = (event) => {
  event.preventDefault();
  byId("sign-in").hidden = true;
  connect(byId("token").value);
  byId("token").value = "";
};
listenToControls(state, (setting) => send({ tune: setting }));
addEventListener("resize", redraw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
// The next run's address differs only in its fragment, so the browser would load nothing.
addEventListener("hashchange", () => location.reload());
connect(location.hash);
