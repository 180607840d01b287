// The channel's setting, and with --tune the means to change it.

import { byId, digits } from "./text.js";

const LABELS = {
  forward: { ebn0_db: "Forward Eb/N0 (dB)", esn0_db: "Forward Es/N0 (dB)" },
  noise: { noise_variance: "Feedback noise σ²", snr_db: "Feedback SNR (dB)", esn0_db: "Feedback Es/N0 (dB)" },
};

// The slider of a variance runs over its logarithm, and its lowest stop is no noise at all.
const VARIANCE = {
  range: () => [-4.1, 1],
  toSlider: Math.log10,
  toValue: (place) => (place < -4.05 ? 0 : Number(digits(10 ** place, 2))),
};
const DECIBELS = {
  range: (initial) => [Math.max(-60, Math.round(initial) - 10), Math.min(150, Math.round(initial) + 20)],
  toSlider: (value) => value,
  toValue: (place) => place,
};

const knobs = (plan) => [
  { id: "forward", field: "forward_db", key: plan.forward_key, scale: DECIBELS },
  {
    id: "noise",
    field: "feedback_noise",
    key: plan.feedback_key,
    scale: plan.feedback_key === "noise_variance" ? VARIANCE : DECIBELS,
  },
];

let shown;

/** The knob that the user has begun to change and not yet let go of. */
let held;

function fill(plan, setting) {
  for (const { id, field, key, scale } of knobs(plan)) {
    if (id === held) continue;
    const [min, max] = scale.range(plan.initial[field]);
    const value = Math.max(min, scale.toSlider(setting[field]));
    byId(`${id}-label`).textContent = LABELS[id][key];
    byId(id).value = setting[field];
    Object.assign(byId(`${id}-slider`), { min, max, step: 0.1, value });
  }
  byId("feedback").checked = setting.feedback_on;
}

export function showControls({ plan, tuned, over }) {
  document.querySelector("#controls fieldset").disabled = !plan.tunable || over;
  // Only the channel's own word refills the controls, so that it does not fight the user's hand.
  if (tuned !== shown) {
    shown = tuned;
    fill(plan, tuned.setting);
  }
  const without = plan.on_blocks ? "" : " Without the feedback, the rounds are plain repetition.";
  const help = plan.tunable ? `A change begins with a new frame.${without}` : "Start the run with --tune to change these.";
  const note = byId("controls-note");
  const text = tuned.refusal ?? help;
  if (note.textContent !== text) note.textContent = text;
  note.classList.toggle("bad", tuned.refusal != null);
}

export function listenToControls(state, tune) {
  const form = byId("controls");
  form.onsubmit = (event) => event.preventDefault();
  form.oninput = ({ target }) => {
    const knob = knobs(state.plan).find(({ id }) => target.id === `${id}-slider`);
    held = knob?.id ?? target.id;
    if (knob) byId(knob.id).value = knob.scale.toValue(target.valueAsNumber);
  };
  form.onchange = () => {
    held = null;
    if (!form.checkValidity()) return;
    tune({
      forward_db: byId("forward").valueAsNumber,
      feedback_noise: byId("noise").valueAsNumber,
      feedback_on: byId("feedback").checked,
    });
  };
  byId("restore").onclick = () => tune(state.plan.initial);
}
